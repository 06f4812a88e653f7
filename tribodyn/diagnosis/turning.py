"""The evidence that a machine runs. At rest it shows no fault either."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage
from scipy.special import polygamma

from tribodyn.analysis.spectra import hann_amplitudes
from tribodyn.base.arrays import Array
from tribodyn.diagnosis.envelope import PADDING, padded_spectra
from tribodyn.diagnosis.families import HARMONICS, Evidence
from tribodyn.diagnosis.lines import Lines
from tribodyn.diagnosis.rates import SLIP
from tribodyn.diagnosis.search import Search
from tribodyn.diagnosis.shaft import MAINS_TOLERANCE

_CROWD = 4  #: separate tones, which a machine at rest does not make
_STEADY = 0.6  #: A tone's power scatters between snapshots by less than this share, and noise's by all.
_NARROW, _BESIDE = 4.0, np.arange(3, 11)  #: A tone is this many times as high as these bins to either side.
_HUM_ORDERS = 40  #: Above this harmonic of the mains, stray lines fit one too easily.
_COMB_CHANCE = 1e-4  #: that noise passes for a comb at one spacing
_TEETH = (6, 12, 24, 48, 96)  #: over which a comb is sought
_FEWEST_TEETH = 4.5  #: that must add up in step
_RESOLVED = 1.3  #: A snapshot must last so many periods of a comb's spacing.
_APART = 1.0  #: Two combs are told apart once they drift by so many teeth.


def shows_turning(search: Search, evidence: dict[str, Evidence], is_calm: bool) -> bool:
    """Whether more than the mains' hum shows that the shaft turns. `is_calm` says that nothing strikes."""
    raw, rates, shaft = search.raw, search.rates, search.shown
    mains = [_as_found(each, raw) for each in search.mains]
    if shaft.measured and not _is_hum(np.array(shaft.frequency), mains, raw.step):
        return True
    # In snapshots, the shaft's lowest harmonics share their bins, and so beat as noise would.
    merged = search.brief & (raw.frequency < (HARMONICS + 0.5) * rates.shaft)
    tones = raw.frequency[(_are_tones(search) | merged) & ~_is_hum(raw.frequency, mains, raw.step)]
    for rate, tolerance in (
        (rates.shaft, rates.tolerance),
        (rates.faults[rates.passing], rates.tolerance + SLIP),
        *((order * rates.shaft, rates.tolerance) for order in rates.geared.values()),
    ):
        harmonics = rate * np.arange(1, HARMONICS + 1)
        if (np.abs(tones[:, None] - harmonics) < tolerance * harmonics + raw.step / 4).any():
            return True
    # Where nothing strikes at any rate, it is enough that the machine runs.
    if is_calm and np.count_nonzero(np.diff(tones, prepend=0) > rates.shaft / 2) >= _CROWD:
        return True
    if _is_hum(raw.frequency[raw.frequency < 2.5 * max(mains)], mains, raw.step / 5).any():
        # A hum's harmonics beat and make a comb, and its skirts ripple too.
        return False
    return any(each.unbroken and not each.locked for each in evidence.values()) or _has_comb(search, mains)


def _are_tones(search: Search) -> Array:
    """Which lines are no resonance that noise rings: that is wider, and its strength comes and goes."""
    raw, pieces = search.raw, search.pieces
    assert pieces
    bins = np.rint(raw.frequency / raw.step).astype(int)
    if search.brief:
        rows = (search.recording.values[start : start + pieces.length] for start in pieces.starts)
        powers = np.array([hann_amplitudes(each)[bins] for each in rows]) ** 2
        return np.asarray(powers.std(axis=0) < _STEADY * powers.mean(axis=0))
    beside = search.amplitudes.take(bins[:, None, None] + np.outer([-1, 1], _BESIDE), mode="clip")
    return np.asarray(raw.height > _NARROW * np.median(beside, axis=-1).max(axis=-1))


def _as_found(mains: float, raw: Lines) -> float:
    """The grid's frequency wanders, so it is taken from the hum."""
    orders = np.rint(raw.frequency / mains)
    near = np.abs(raw.frequency - orders * mains) < MAINS_TOLERANCE * raw.frequency + raw.step / 4
    near &= (orders > 0) & (orders <= _HUM_ORDERS)
    if np.count_nonzero(near) < _CROWD:
        return mains
    return float(np.median((raw.frequency[near] / orders[near]).repeat(orders[near].astype(int))))


def _is_hum(frequency: Array, mains: list[float], step: float) -> Array:
    reach = MAINS_TOLERANCE / 3 * frequency + step / 4
    return np.any([np.abs(frequency - each * np.rint(frequency / each)) < reach for each in mains], axis=0)


def _has_comb(search: Search, mains: list[float]) -> bool:
    """Whether a spectrum ripples at one of the bearing's rates, as tones do that are too close to stand out.

    Its form errors make such combs. A spacing that the harmonics of the `mains` would give does not count.
    """
    recording, rates = search.recording, search.rates
    assert recording.sample_rate and search.pieces
    spectra, step, averages = padded_spectra(recording.values, recording.sample_rate, search.pieces)
    level = np.log((np.abs(spectra) ** 2).mean(axis=0, dtype=float) + 1e-300)
    tolerance = rates.tolerance + SLIP
    for spacing in (rates.shaft, abs(rates.shaft - rates.faults["cage"]), *rates.faults.values()):
        if (width := spacing / step) < _RESOLVED * PADDING:
            continue
        # In standard deviations of noise, and clipped, so that no lone line passes for a comb.
        relief = level - ndimage.uniform_filter1d(level, max(int(width), 8))
        relief = np.clip(relief / np.sqrt(polygamma(1, averages)), -2, 2)
        turned = relief * np.exp(2j * np.pi * np.arange(relief.size) / width)
        alone = np.abs(width * ndimage.uniform_filter1d(turned, round(width))) ** 2
        powers: list[float] = []
        for teeth in _TEETH:
            if (size := round(teeth * width)) > relief.size:
                break
            tried = spacing * (1 + np.linspace(-tolerance, tolerance, 2 + int(4 * teeth * tolerance)))
            hum = np.multiply.outer(mains, 2 / tried)
            tried = tried[(np.abs(np.maximum(hum.round(), 1) - hum) > _APART / teeth).all(axis=0)]
            waves = np.exp(2j * np.pi * step * np.arange(size)[:, None] / tried)
            stretches, apart = (sliding_window_view(each, size)[:: size // 2] for each in (relief, alone))
            together = np.abs(stretches @ (waves - waves.mean(axis=0))) ** 2
            # A resonance is one tooth, however high.
            together *= together > _FEWEST_TEETH * teeth * apart.mean(axis=1, keepdims=True)
            # The padding ties each bin to the next, and a longer period fits less often into a snapshot.
            powers += (together / (1.1 * size * PADDING * (1 - PADDING / width))).ravel().tolist()
        if powers and max(powers) > np.log(len(powers) / _COMB_CHANCE):
            return True
    return False
