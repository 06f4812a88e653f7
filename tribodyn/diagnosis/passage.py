"""The passage of a sound bearing's elements through the load zone, told from a fault at the same rate.

An element takes up its load with a kink and leaves it with another. That puts most of the motion into the
lowest harmonics of the passing rate, and rings the structure faintly twice. A spall strikes once, and hard.
"""

import numpy as np
from scipy import ndimage

from tribodyn.base.arrays import Array
from tribodyn.diagnosis.doubts import PASSAGE, Doubt
from tribodyn.diagnosis.families import HARMONICS, Spectra
from tribodyn.diagnosis.level import RULING, UNFELT, kink_level, rms_of
from tribodyn.diagnosis.search import Search

_LOW_HARMONICS = 8
#: They are strong in a record with this share of its power, and are plain with the second.
_STRONG, _PLAIN = 0.25, 0.04
#: A machine is quiet if they hold this share of the lines in their range. Snapshots blur more into those.
_QUIET, _QUIET_IF_BRIEF = 0.99, 0.9
_STANDS_OUT = 10  #: A bin of a line has this many times the median power.
_HARD = 2.0  #: Strikes of this many times a kink's level are hard.
#: One strike's harmonics follow their law within this share of the first, and three times the noise.
_MISFIT = 0.07
_LINE_WIDTH = 0.1  #: of the rate, to either side. Slip and drift spread an envelope's line so far.


def _is_on_harmonic(order: Array) -> Array:
    """Slip widens a harmonic in proportion to its order."""
    nearest = np.rint(order)
    return np.abs(order - nearest) < np.clip(0.02 * nearest, 2 * (order[1] - order[0]), 0.3)


def _harmonic_powers(frequency: Array, amplitudes: Array, rate: float) -> Array:
    """The power at each harmonic of a rate, above the noise between them."""
    order = frequency / rate
    nearest, power = np.rint(order).astype(int), amplitudes**2
    on, off = _is_on_harmonic(order), np.abs(order - nearest) > 0.3
    count = nearest[-1] + 1
    noise = np.bincount(nearest[off], power[off], count) / np.maximum(
        np.bincount(nearest[off], None, count), 1
    )
    return np.maximum(np.bincount(nearest[on], (power - noise[nearest])[on], count), 0)[1:-1]


def _low_share(frequency: Array, amplitudes: Array, rate: float) -> float:
    """Of a spectrum's power, that a rate's lowest harmonics hold."""
    return float(_harmonic_powers(frequency, amplitudes, rate)[:_LOW_HARMONICS].sum() / (amplitudes**2).sum())


def weigh_passage(
    search: Search, acceleration: Array, strikes: float | None, rate: float
) -> tuple[str | None, Doubt | None]:
    """Why the modulation at this rate is the passage alone, if it is; or else a doubt, if it may be.

    `strikes` is the rms of their ringing in m/s^2, if that is known.
    """
    if strikes is not None and strikes > _HARD * kink_level(rate):
        return None, None
    frequency, shaft = search.frequency, search.shaft.frequency
    low = _low_share(frequency, acceleration, rate)
    if low > _STRONG and not _is_single(search.spectra, rate):
        return "its lowest harmonics are strong, and it has no single strike", None
    quiet = _QUIET_IF_BRIEF if search.brief else _QUIET
    if strikes is None and low > _PLAIN and _quietness(frequency, acceleration, rate, shaft) > quiet:
        reason = f"the machine shows nothing else, so only the level can tell that it is a spall. {PASSAGE}"
        return None, Doubt(reason, "Give the recording's unit, or compare with an earlier one")
    return None, None


def outweighs_kinks(search: Search, acceleration: Array, strikes: float | None, rate: float) -> bool:
    """Whether strikes with this rms rule a record without the lowest harmonics that kinks come with."""
    rules = (strikes or 0) > max(RULING * rms_of(acceleration), UNFELT)
    return rules and _low_share(search.frequency, acceleration, rate) < _PLAIN


def _is_single(envelopes: Spectra, rate: float) -> bool:
    """From the widest band. The harmonics of one decaying strike's envelope fall as 1 / sqrt(1 + (c k)^2).

    Each is measured by its whole power: its peak would depend on the slip and on the record's length.
    """
    orders, power = np.arange(1, HARMONICS + 1), envelopes.heights[0] ** 2
    noise = np.median(power)
    lines = (power[envelopes.between((k - _LINE_WIDTH) * rate, (k + _LINE_WIDTH) * rate)] for k in orders)
    heights = np.sqrt([max((line - noise).sum(), 1e-300) for line in lines])
    laws = 1 / np.sqrt(1 + (np.geomspace(0.01, 10, 100)[:, None] * orders) ** 2)
    fitted = laws * (laws @ heights / (laws**2).sum(axis=1))[:, None]
    misfit = np.abs(fitted - heights).max(axis=1).min()
    return bool(misfit < _MISFIT * heights[0] + 3 * np.sqrt(noise))


def _quietness(frequency: Array, acceleration: Array, rate: float, shaft: float) -> float:
    """The low harmonics' share of the lines in their range, with one more that the noise may hide."""
    beside = (frequency > 0.7 * rate) & (frequency < (_LOW_HARMONICS + 0.5) * rate)
    order, power = frequency[beside] / rate, acceleration[beside] ** 2
    on = _is_on_harmonic(order)
    # The skirts that slip gives the harmonics are no lines of something else.
    around = ndimage.median_filter(power, max(int(_LINE_WIDTH / (order[1] - order[0])), 15), mode="mirror")
    least = _STANDS_OUT * np.median(power) + 1e-300
    power = power * (power > np.maximum(least, _STANDS_OUT * around * ~on))
    # Nor are the sidebands that an unbalance gives them.
    sidebands = np.any([_is_on_harmonic(order + side * shaft / rate) for side in (-1, 1)], axis=0)
    return float(power[on].sum() / (power[on | ~sidebands].sum() + least))
