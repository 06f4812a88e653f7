"""The fault in pooled snapshots, from the time between its strikes.

A snapshot of a few turns has too coarse a spectrum to part a fault's lines from their sidebands. The cosine
transform of the averaged envelope spectrum is the envelope's autocorrelation, which peaks one period on.
"""

import numpy as np
from scipy import ndimage

from tribodyn.base.arrays import Array
from tribodyn.diagnosis.doubts import CLEAR_PLAIN_DEPTH, Doubt, lookalikes
from tribodyn.diagnosis.envelope import PADDING
from tribodyn.diagnosis.families import HARMONICS, LOCKED, Evidence, Spectra
from tribodyn.diagnosis.rates import Rates
from tribodyn.diagnosis.shaft import Shaft
from tribodyn.diagnosis.verdict import Verdict, search_range

_TRIALS, _PERIODS = 600, 3
#: A period counts from this many standard errors, which noise seldom reaches in a whole search, or from
#: the second where the modulation is deeper than noise's ever is. It is clear from the third.
_SIGNIFICANT, _SIGNIFICANT_IF_DEEP, PLAIN_PERIOD = 5.6, 4.0, 9.0
_HIGHER = 1.5  #: The harmonics above the first must bear out a period's score within this factor.
_RIVAL = 0.7  #: A fault's period must have this share of the best one's score.
_FEWEST_STRIKES = 2.5  #: in a snapshot


def judge_snapshots(spectra: Spectra, rates: Rates, shaft: Shaft, mains: list[float]) -> Verdict:
    """A cage strikes once in a snapshot or less, so only the races and the elements are sought."""
    rates = rates.at(shaft.frequency)
    evidence = dict.fromkeys(rates.faults, Evidence())
    ranges = {name: search_range(name, rates, shaft) for name in rates.faults if name != "cage"}
    slowest = max(0.85 * rates.slowest_passing, _FEWEST_STRIKES * PADDING * spectra.step)
    if slowest > rates.fastest:
        return Verdict(None, evidence)
    trials = np.geomspace(slowest, 1.15 * rates.fastest, _TRIALS)
    # In the envelope's logarithm, the soft strikes at the edge of the load zone count too.
    rows = [*range(len(spectra.heights)), *spectra.evened]
    heights = np.vstack([spectra.heights, *spectra.evened.values()])
    whole = _peakedness(spectra, heights, trials)
    # A beat of two tones has one harmonic, and a strike has many.
    scores = np.minimum(whole, _HIGHER * _peakedness(spectra, heights, trials, lowest=1.5))
    is_peak = (scores > np.roll(scores, 1, axis=1)) & (scores > np.roll(scores, -1, axis=1))
    fits = {name: is_peak & (low < trials) & (trials < high) for name, (low, high) in ranges.items()}
    for name, fit in fits.items():
        if (other := (whole * fit).max(axis=0)).max() > _SIGNIFICANT_IF_DEEP:
            rate = float(trials[other.argmax()])
            depth = float(spectra.at(spectra.heights, rate).max())
            evidence[name] = Evidence(rate, HARMONICS, float(other.max()), depth)
    peaks = scores * np.any(list(fits.values()), axis=0)
    # One loud beat can still pass for a period in a band as it is, so the whitened ones come next.
    for tried in (peaks, peaks * spectra.whitened[rows, None]):
        best, trial = np.unravel_index(tried.argmax(), tried.shape)
        score = float(tried[best, trial])
        deepest = spectra.at(spectra.heights[~spectra.whitened], trials[trial]).max()
        if score < (_SIGNIFICANT_IF_DEEP if deepest > CLEAR_PLAIN_DEPTH else _SIGNIFICANT):
            return Verdict(None, evidence)
        # Later periods tell the rate more exactly.
        near = trials[np.abs(trials / trials[trial] - 1) < 0.03]
        sharp = sum(_peakedness(spectra, heights[best], near, count) for count in range(1, _PERIODS + 1))
        frequency = float(near[np.argmax(sharp)])
        # Strikes three times as fast repeat after this period too, but have no line at its rate.
        lines = spectra.at(heights[best], frequency * np.arange(1, HARMONICS + 1))
        if lines[0] > lines.max() / 2 and score > _RIVAL * scores[best].max():
            break
    else:
        return Verdict(None, evidence)
    fault = min(ranges, key=lambda name: abs(frequency / rates.faults[name] - 1))
    depth, order = float(spectra.at(spectra.heights[rows[best]], frequency)), frequency / shaft.frequency
    locked = abs(order - round(order)) < LOCKED * order
    evidence[fault] = Evidence(frequency, HARMONICS, score, depth, rows[best], True, True, locked)
    doubts = lookalikes(fault, evidence[fault], rates, shaft, mains, spectra.step)
    if whole[best, trial] < PLAIN_PERIOD or deepest < CLEAR_PLAIN_DEPTH:
        reason = "its strikes are faint, and snapshots are too short to show their sidebands"
        doubts.append(Doubt(reason, "Record for longer"))
    rivals = (name for name, (low, high) in ranges.items() if name != fault and low < frequency < high)
    return Verdict(fault, evidence, next(rivals, None), None, tuple(doubts))


def _peakedness(
    spectra: Spectra, heights: Array, trials: Array, periods: int = 1, lowest: float = 0.5
) -> Array:
    """By row and trial rate, how far the autocorrelation so many periods on tops that half a period to either
    side, in standard errors. The spectrum counts from `lowest` times the rate, above the shaft's lines."""
    turns = (spectra.start + spectra.step * np.arange(heights.shape[-1]))[:, None] / trials
    counted = turns > lowest
    comb = counted * np.cos(2 * np.pi * periods * turns) * (1 - np.cos(np.pi * turns))
    comb -= counted * comb.sum(axis=0) / np.maximum(counted.sum(axis=0), 1)
    # Without a period, each bin scatters about the mean of those around it. The padding ties it to the next.
    level = ndimage.uniform_filter1d(heights**2, int(trials[-1] / spectra.step), mode="reflect")
    error = np.sqrt(PADDING * level**2 @ comb**2 / spectra.averages)
    return np.asarray(heights**2 @ comb / (error + 1e-300))
