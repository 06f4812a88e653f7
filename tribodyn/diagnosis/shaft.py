"""The shaft's speed as a recording shows it, which may contradict the stated one."""

from typing import NamedTuple

import numpy as np

from tribodyn.diagnosis.lines import Lines
from tribodyn.diagnosis.rates import SLIP, Rates

_HARMONICS = 4
#: Another speed is sought between these multiples of the stated one: a wrong sample rate is often far off.
_SLOWEST, _FASTEST = 0.2, 5.0
_NEAR = 2.2  #: The wrong number of poles, or the wrong mains, is within this factor.
_STRONGER = 2.0  #: Another speed's series must have this many times the strength of the stated one's.
_CROWDED = 40  #: lines in the range of those speeds' harmonics
_COARSE = 0.05  #: of the shaft's frequency. In wider bins, its own lines fit any series.
MAINS_TOLERANCE = 0.003
#: Magnetic forces pulse at twice the mains' frequency, and a rectifier's at six times.
MAINS_ORDERS = (1, 2, 4, 6)


class Shaft(NamedTuple):
    frequency: float  #: Hz; the stated one if the recording does not show it
    measured: bool
    rival: float | None = None  #: what looks like a shaft, far more than the stated one does


class Series(NamedTuple):
    strength: float  #: the sum, over its lines, of ln(power over the surroundings')
    frequency: float  #: Hz, of the fundamental
    lines: int  #: of its first harmonics


def find_shaft(raw: Lines, envelopes: list[Lines], rates: Rates, mains: list[float]) -> Shaft:
    """The raw spectrum counts first: in an envelope, a fault's sidebands may pass for the shaft's lines."""
    near = (1 - rates.tolerance) * rates.shaft, (1 + rates.tolerance) * rates.shaft
    stated = _series(raw, *near)
    found = [each for each in stated if each.lines > 1] or [
        each for lines in envelopes for each in _series(lines, *near) if each.lines > 1
    ]
    shaft = Shaft(max(found).frequency, True) if found else Shaft(rates.shaft, False)
    members = raw.harmonics(shaft.frequency, _HARMONICS)
    own = float(np.log(raw.ratio[members[members >= 0]]).sum()) * shaft.measured
    least = _STRONGER * max([own, *(each.strength for each in stated)])
    rivals = [
        each
        for each in _series(raw, _SLOWEST * rates.shaft, _FASTEST * rates.shaft)
        if each.strength > least and _is_rival(each, shaft, raw, envelopes, rates, mains)
    ]
    if not rivals:
        return shaft
    # A shaft's even harmonics are a series too.
    slowest = next(each for each in rivals if _STRONGER * each.strength > max(rivals).strength)
    return Shaft(rates.shaft, False, slowest.frequency)


def _is_rival(
    series: Series, shaft: Shaft, raw: Lines, envelopes: list[Lines], rates: Rates, mains: list[float]
) -> bool:
    """Whether a series is more like another shaft than like anything at the stated speed."""
    frequency, rates = series.frequency, rates.at(shaft.frequency)
    known = [(rate, rates.tolerance + SLIP) for rate in rates.faults.values()]
    known += [(rates.faults["element"] / 2, SLIP), (2 * rates.faults["cage"], rates.tolerance + SLIP)]
    known += [(order * rates.shaft, rates.tolerance) for order in (1, *rates.geared.values())]
    known += [(order * each, MAINS_TOLERANCE) for each in mains for order in range(1, 7)]
    if any(abs(frequency - rate) <= tolerance * rate + raw.step / 4 for rate, tolerance in known):
        return False
    # Form errors make series at multiples of the rings' and the cage's speeds past each other.
    own = np.abs([rates.shaft, rates.faults["cage"], rates.shaft - rates.faults["cage"]])
    reach = np.array([rates.tolerance, SLIP / 2, SLIP / 2]) * frequency + raw.step / 4
    is_own = (np.abs(frequency - own * np.rint(frequency / (own + 1e-300))) < reach).any()
    is_near = 1 / _NEAR < frequency / rates.shaft < _NEAR
    if is_near and not is_own and series.lines >= _HARMONICS - 1:
        return True
    if shaft.measured or (is_own and raw.step > _COARSE * rates.shaft):
        return False
    if is_near and any((each.harmonics(frequency, 2) >= 0).all() for each in envelopes):
        return series.lines > (1 if is_own else 0)
    # A fault's sidebands form many series by chance.
    crowd = np.count_nonzero(raw.frequency < _HARMONICS * _FASTEST * rates.shaft)
    return bool(series.lines == _HARMONICS and crowd <= _CROWDED * (1 + is_near))


def _series(lines: Lines, low: float, high: float) -> list[Series]:
    """Each series of harmonics that starts with a line in a range."""
    found = []
    for first in lines.frequency[
        (lines.frequency > low - lines.step / 4) & (lines.frequency < high + lines.step / 4)
    ]:
        members = lines.harmonics(first, _HARMONICS)
        orders = np.flatnonzero(members >= 0) + 1
        if orders.size:
            ratio, frequency = lines.ratio[members[orders - 1]], lines.frequency[members[orders - 1]]
            fundamental = float(np.average(frequency / orders, weights=ratio * orders**2))
            found.append(Series(float(np.log(ratio).sum()), fundamental, orders.size))
    return found
