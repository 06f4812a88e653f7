"""A fault's harmonics that make no family of strikes, and yet forbid a clear "none"."""

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.diagnosis.doubts import EARLIER, Doubt
from tribodyn.diagnosis.families import DEEP_WHITENED, HARMONICS
from tribodyn.diagnosis.level import DERIVATIVES, MOST_KINK, rms_of
from tribodyn.diagnosis.lines import Lines
from tribodyn.diagnosis.search import Search
from tribodyn.diagnosis.shaft import MAINS_ORDERS, MAINS_TOLERANCE
from tribodyn.diagnosis.verdict import search_range

_PLAIN = 10.0  #: times the power from which an envelope's harmonic counts
#: A series is alone with this share of the heights of the lines that are not the shaft's or the mains'.
_ALONE = 0.8
#: It is loud with this rms in m/s^2, or else with the second share of the record's.
_LOUD, _LOUD_SHARE = 2 * MOST_KINK, 0.1
_IN_A_ROW = 3  #: of its harmonics, and one more in snapshots' wide bins. Fewer lines fit some rate by chance.
_AROUND = 30  #: times the fastest fault rate
_TRIALS, _MOST_LINES = 800, 100


def lone_line(search: Search) -> list[Doubt]:
    """A plain line in a whitened envelope, which no tones make by beating, at a part's low harmonic."""
    spectra, rates = search.spectra, search.rates.at(search.shaft.frequency)
    frequency = spectra.start + spectra.step * np.arange(spectra.heights.shape[1])
    heights, ratio = spectra.heights[spectra.whitened], spectra.ratio[spectra.whitened]
    plain = (ratio > _PLAIN * spectra.least_ratio) * heights * _is_foreign(frequency, search, spectra.step)
    if not plain.size or plain.max() < DEEP_WHITENED:
        return []
    found = frequency[plain.max(axis=0).argmax()]
    for order in range(1, HARMONICS):
        for name, rate in rates.faults.items():
            if name != "cage" and abs(found / order / rate - 1) < rates.tolerance:
                times = f"{order} times " if order > 1 else ""
                reason = f"the envelope has a strong line at {times}the {name} rate, as rough damage gives"
                return [Doubt(reason, EARLIER)]
    return []


def lone_series(search: Search) -> list[Doubt]:
    """Loud harmonics of one part in the raw spectrum. Form errors give tones for every part."""
    rates, derivatives = search.rates.at(search.shaft.frequency), DERIVATIVES.get(search.recording.units)
    if derivatives is None and not search.shown.measured:
        return []  # With neither a unit nor the shaft's lines, nothing says what is loud.
    # A series fills much of a snapshot's spectrum, so its floor is taken from far around.
    raw = Lines(search.frequency, search.amplitudes, _AROUND * rates.fastest, search.spectra.averages)
    kept = np.argsort(-raw.height)[:_MOST_LINES]
    frequency = raw.frequency[kept]
    heights = raw.height[kept] * (2 * np.pi * frequency) ** (derivatives or 0)
    heights *= _is_foreign(frequency, search, raw.step)
    loud = _LOUD_SHARE * rms_of(search.amplitudes) if derivatives is None else _LOUD
    for name in [name for name in rates.faults if name != "cage"]:
        trials = np.linspace(*search_range(name, rates, search.shaft), _TRIALS)[:, None, None]
        centres = frequency[:, None] + rates.sidebands.get(name, 0.0) * np.arange(-1, 2)
        orders = np.maximum(np.rint(centres / trials), 1)
        on = np.abs(centres - orders * trials) < raw.step / 4 + 1e-4 * centres
        best = (on.any(axis=-1) @ heights).argmax()
        own = heights[on[best].any(axis=-1)]
        harmonics = orders[best, on[best, :, 1], 1]
        in_a_row = np.isin(harmonics[:, None] + np.arange(_IN_A_ROW + search.brief), harmonics).all(axis=1)
        if in_a_row.any() and own.sum() > _ALONE * heights.sum() and own @ own / 2 > loud**2:
            reason = f"the spectrum has loud harmonics of the {name} rate alone, as late damage gives"
            return [Doubt(reason, EARLIER)]
    return []


def _is_foreign(frequency: Array, search: Search, step: float) -> Array:
    """Which frequencies are no harmonic of the shaft, nor one of the mains' lowest."""
    shaft, reach = search.shown.frequency, step * (0.25 if search.brief else 1.5)
    on_shaft = np.abs(frequency - shaft * np.rint(frequency / shaft)) < reach + 0.001 * frequency
    hum = np.outer(search.mains, MAINS_ORDERS).ravel()
    return ~(on_shaft | (np.abs(frequency[:, None] - hum) < reach + MAINS_TOLERANCE * hum).any(axis=1))
