"""What the catalogues allow a bearing: SKF's limits of speed, load, tilt and temperature, and NTN's of fit.

Their formulas take kN or N, mm and rpm; the functions here take and give SI units.
"""

from collections.abc import Mapping

import numpy as np

from tribodyn.bearing.geometry import Bearing

_RPM = 30 / np.pi
#: Speeds times the mean diameter, in 1000 rpm mm: the most for contact seals, and a spindle bearing's in
#: grease and in oil. Shields keep this share of an open bearing's.
_SEALED, _SPINDLE, _SHIELDED = 330, (1281, 1710), 551 / 695
#: Above this mean diameter (m) that product falls, by this power of it.
_LARGE, _SLOWING = 0.4, -0.3
#: The deep grooves of diameter series 8, 9, 0 and 1, the inch sizes, which are nearest to those, and inserts.
_LIGHT = ("618", "619", "160", "60", "630", "R", "UC2")
#: The least and the greatest temperature, in degC.
TEMPERATURES = {
    "NBR": (-40, 100), "FKM": (-30, 200),
    "PA66": (-40, 120), "PA46": (-40, 135), "PEEK": (-70, 200), "phenolic": (-70, 120), "metal": (-273, 250),
}  # fmt: skip


def of_series(values: Mapping[str, float], *names: str) -> float:
    """The value under the first of these names that has one, or else the one for the rest."""
    return next(values[name] for name in (*names, "") if name in values)


def least_static_safety(bearing: Bearing) -> float:
    return bearing.kind.static_safety or (1.0 if bearing.has_balls else 1.5)


def limiting_speed(bearing: Bearing, series: str, mean_diameter: float, seals: str, greased: bool) -> float:
    """The median of the makers' for its type, its series and its closure."""
    if bearing.kind.adjusted and bearing.has_balls and 14.5 < np.degrees(bearing.contact_angle) < 25.5:
        product: float = _SPINDLE[not greased]
    else:
        product = of_series(bearing.kind.limiting_speed, series)
        product = {"contact": min(product, _SEALED), "shields": product * _SHIELDED}.get(seals, product)
    return float(product / mean_diameter * max(mean_diameter / _LARGE, 1) ** _SLOWING / _RPM)


def minimum_load(
    bearing: Bearing, series: str, mean_diameter: float, ratings: tuple[float, float], speed: float,
    kinematic_viscosity: float | None, reference_speed: float | None,
) -> float:  # fmt: skip
    """That keeps the elements rolling. `ratings` are the dynamic and the static one."""
    (dynamic, static), rpm, factor = ratings, abs(speed) * _RPM, bearing.kind.minimum_load.get(series)
    if not rpm:
        return 0.0
    if bearing.kind.rated_by_thrust:
        flung = (5.2e-6 if bearing.has_balls else 8e-8) * (static / 1e3) ** 2 * rpm**2 / 1e3
        return flung + (0 if bearing.has_balls else 5e-4 * static)
    if factor and bearing.has_balls and kinematic_viscosity:
        return float(1e3 * factor * (kinematic_viscosity * 1e3 * rpm) ** (2 / 3) * (10 * mean_diameter) ** 2)
    if factor and not bearing.has_balls and reference_speed:
        return 1e3 * factor * (6 + 4 * abs(speed) / reference_speed) * (10 * mean_diameter) ** 2
    if bearing.type == "spherical-roller":
        return 0.01 * static
    return (0.01 if bearing.has_balls else 0.02) * dynamic


def rib_capacity(
    series: str, envelope: tuple[float, float, float], static_rating: float, radial_load: float, speed: float,
    greased: bool,
) -> float:  # fmt: skip
    """The thrust that cylindrical rollers' ribs carry without tipping, breaking or overheating."""
    (bore, outside, width), rating, radial = 1e3 * np.array(envelope), static_rating / 1e3, radial_load / 1e3
    strength = 0.0045 * outside**1.5 if series in ("NU2", "NU22", "NCF22") else 0.0023 * outside**1.7
    rating = 7.5 * rating ** (2 / 3) if np.pi * width * (bore + outside) > 5e4 else rating
    k1, k2 = (1, 0.1) if greased else (1.5, 0.15)
    heat = 1e4 * k1 * rating / max(abs(speed) * _RPM * (bore + outside), 1e-9) - k2 * radial
    return float(1e3 * max(min(0.5 * radial, strength, heat), 0))


def groove_thrust_share(series: str, bore: float) -> float:
    """Of its static rating, that a deep groove takes as thrust: less if it is small, light or an insert."""
    return 0.25 if round(bore * 1e3, 6) <= 12 or series in _LIGHT else 0.5


def least_interference(
    diameter: float, width: float, radial_load: float, static_rating: float, rise: float
) -> float:
    """That holds a ring under a rotating load, `rise` K above its surroundings, once the seat is smoothed."""
    d, per_width = diameter * 1e3, radial_load / (width * 1e3)
    pressed = 0.02 * per_width if radial_load > 0.3 * static_rating else 0.08 * np.sqrt(d * per_width)
    return float(1e-6 * (pressed + 0.0015 * d * max(rise, 0)))


def smoothed_share(diameter: float) -> float:
    """Of a ground seat's interference, that is left once the ring is pressed on."""
    return diameter / (diameter + 0.002)
