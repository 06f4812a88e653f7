"""How long a grease lasts, when to renew it and how much it takes, by the makers' formulas.

They take mm, rpm and degC, and give hours. The records here are in SI units, and the lives in hours.
"""

from typing import NamedTuple

import numpy as np

from tribodyn.base.errors import muted, note

#: SKF trusts no life or interval beyond this, h.
TRUSTED_LIFE = 30_000.0
#: NKE renews a grease after 50 to 60% of its life.
_RENEWED_AFTER = 0.55
#: The median of NSK's limiting speeds with grease, as rpm x mm of mean diameter.
_NSK_LIMIT = 503_000.0
#: NSK's four constants and the top of its temperatures, by the base oil.
_NSK = {"mineral": (6.54, 2.6, 0.025, 0.012, 110.0), "synthetic": (6.12, 1.4, 0.018, 0.006, 130.0)}
#: NSK's formula takes any cooler bearing to be at the first temperature, in degC. In SKF's diagram for closed
#: bearings, the life goes on doubling with each 15 K down to the second.
_COOLEST, _COOLEST_OF_SKF = 70.0, 40.0
#: SKF's factor on a sealed bearing's grease life, by P / C. NSK's formula holds up to the first load.
_LOADS, _LOAD_FACTORS = (0.1, 0.125, 0.25), np.array([0.7, 0.5, 0.2]) / 0.7
#: URB's factor for the type. Any other takes 1, as its tapered, angular-contact and thrust bearings do.
_URB = {"deep-groove-ball": 10.0, "self-aligning-ball": 10.0, "cylindrical-roller": 5.0, "needle-roller": 5.0}
#: NKE's two constants, by series.
_NKE = {
    series: constants
    for constants, names in {
        (75, 18): "160 60 62 12 22 NU10 NU2",
        (65, 18): "63 72 QJ2 13 23 NU3",
        (55, 18): "64 73 32 33 QJ3 NU4",
        (20, 7): "302 320 322 222",
        (18, 7): "303 313",
        (15, 7): "323 223",
    }.items()
    for series in names.split()
}


class Grease(NamedTuple):
    """What a grease has beyond its base oil's viscosity."""

    base_oil: str  #: "mineral" or "synthetic"
    thickener_film: float  #: what stays between the surfaces as the speed falls
    min_temperature: float | None = None
    max_temperature: float | None = None
    speed_class: float | None = None  #: the top of its rpm x mm of mean diameter


class Greased(NamedTuple):
    """One greased bearing at its duty."""

    type: str
    series: str
    bore: float
    outside_diameter: float
    width: float
    closed: bool  #: by seals or shields
    speeds: tuple[float, float]  #: of the inner and the outer ring
    temperature: float
    load_ratio: float  #: P / C
    vertical: bool

    @property
    def mean_diameter(self) -> float:
        """In mm."""
        return 500 * (self.bore + self.outside_diameter)

    @property
    def rpm(self) -> float:
        """A turning outer ring works the grease as if the outside diameter were the mean one."""
        inner, outer = self.speeds
        faster = 1e3 * self.outside_diameter / self.mean_diameter if abs(outer) > abs(inner) else 1.0
        return abs(inner - outer) * faster * 30 / np.pi

    @property
    def celsius(self) -> float:
        return self.temperature - 273.15

    @property
    def is_sealed_ball(self) -> bool:
        """Whether NSK's formula gives its grease's life."""
        return self.closed and self.type.endswith("ball")

    @property
    def is_greased_for_life(self) -> bool:
        """An insert is sealed, but takes new grease through its housing."""
        return self.closed and self.series != "UC2"


def grease_summary(grease: Grease, bearing: Greased) -> dict[str, float | None]:
    """With a note of whose formula each value is, and of what another maker gives."""
    if (speed := bearing.rpm * bearing.mean_diameter) > (grease.speed_class or np.inf):
        note(f"The speed, {speed:.0f} mm rpm, is above the grease's class of {grease.speed_class:.0f}.")
    derating = 0.5 ** (bearing.vertical + (bearing.bore > 0.3))
    warmth = min(0.5 ** ((bearing.celsius - 70) / 15), 2.0)
    interval = min(derating * warmth * urb_interval(bearing), TRUSTED_LIFE)
    if bearing.is_sealed_ball:
        life = derating * nsk_life(grease, bearing)
        interval = min(interval, _RENEWED_AFTER * life)
        origin = (
            "grease_life_hours is NSK's mean life for a sealed ball bearing, and JTEKT's formula gives "
            f"{derating * jtekt_life(bearing):.0f} h. relubrication_hours is URB's, held to "
            f"{_RENEWED_AFTER:.0%} of that life, and applies only if the bearing can be opened."
        )
    else:
        life, other = min(interval / _RENEWED_AFTER, TRUSTED_LIFE), nke_life(bearing)
        origin = f"relubrication_hours is URB's, and is taken as {_RENEWED_AFTER:.0%} of grease_life_hours."
        if other > 0:
            origin += f" NKE's formula gives a life of {min(derating * warmth * other, TRUSTED_LIFE):.0f} h."
    note(
        f"{origin} The factors for heat and a vertical shaft are SKF's, as is grease_quantity. Makers differ "
        f"twofold, and SKF trusts no figure above {TRUSTED_LIFE:.0f} h."
    )
    if bearing.celsius > _NSK[grease.base_oil][-1]:
        note(
            "These lives are extrapolated in temperature. A grease that is made for heat may last far longer."
        )
    if interval <= 0:
        note("URB's formula for relubrication ends below this speed. Ask the grease's maker for an interval.")
    return {
        "grease_life_hours": life if life > 0 else None,
        "relubrication_hours": interval if interval > 0 else None,
        "grease_quantity": 5 * bearing.outside_diameter * bearing.width,  # 0.005 g for each mm^2
    }


def longest_life(grease: Grease, bearing: Greased) -> float:
    """The stated life, with the credit that SKF gives a cool ball bearing and NSK does not."""
    with muted():
        life = grease_summary(grease, bearing)["grease_life_hours"] or 0.0
    cooler = np.clip(_COOLEST - bearing.celsius, 0, _COOLEST - _COOLEST_OF_SKF)
    return float(life * 2 ** (cooler / 15) if bearing.is_sealed_ball else life)


def nsk_life(grease: Grease, bearing: Greased) -> float:
    """Of a sealed ball bearing. SKF's factors carry it beyond its range of temperature and load."""
    a, b, c, d, hottest = _NSK[grease.base_oil]
    share = max(bearing.rpm * bearing.mean_diameter / _NSK_LIMIT, 0.25)
    life = 10 ** (a - b * share - (c - d * min(share, 1)) * np.clip(bearing.celsius, _COOLEST, hottest))
    life *= 0.5 ** (max(bearing.celsius - hottest, 0) / 15)
    return float(life * np.interp(bearing.load_ratio, _LOADS, _LOAD_FACTORS))


def jtekt_life(bearing: Greased) -> float:
    """Of a sealed ball bearing. An input below its range is raised to the range's start."""
    speed, load = max(bearing.rpm * bearing.mean_diameter, 125_000), max(bearing.load_ratio, 0.04)
    warmth = (0.021 - 1.8e-8 * min(speed, 500_000)) * max(bearing.celsius, 50)
    return float(10 ** (6.10 - 4.4e-6 * speed - 3.125 * (load - 0.04) - warmth))


def urb_interval(bearing: Greased) -> float:
    """At 70 degC. It is negative beyond the formula's speeds."""
    return _URB.get(bearing.type, 1.0) * _falling_with_speed(bearing, 14, 4)


def nke_life(bearing: Greased) -> float:
    """At 70 degC. It is not positive beyond the formula's speeds or series."""
    return _falling_with_speed(bearing, *_NKE.get(bearing.series, (0, 0)))


def _falling_with_speed(bearing: Greased, a: float, b: float) -> float:
    bore = 1e3 * bearing.bore
    return float(a * 1e6 / (max(bearing.rpm, 1e-9) * np.sqrt(bore)) - b * bore)
