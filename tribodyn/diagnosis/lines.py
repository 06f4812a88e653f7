"""The lines of a spectrum: what stands out from its surroundings by more than noise would."""

import numpy as np
from scipy import ndimage
from scipy.special import gammainccinv, gammaincinv

from tribodyn.analysis.spectra import find_peaks
from tribodyn.base.arrays import Array

#: Noise passes for a line in this share of bins.
_CHANCE = 3e-5
#: A line also has at least this many times the power of the spectrum around it, however long the record.
_LEAST_RATIO = 4.0
_FEWEST_BINS = 24
#: Only a filter lowers a spectrum's floor so many times within about an octave, and for good: from any
#: height, and from the lowest of the octave before.
_CLIFF, _STEP = 100, 10


def surroundings(amplitudes: Array, width: int) -> Array:
    """The median amplitude near each bin of the last axis, over blocks of about `width` bins."""
    count = amplitudes.shape[-1]
    blocks = max(count // max(width, _FEWEST_BINS), 1)
    edges = np.linspace(0, count, blocks + 1).astype(int)
    size = np.diff(edges).min()
    medians = np.median(amplitudes[..., edges[:-1, None] + np.arange(size)], axis=-1)
    floor = np.apply_along_axis(
        lambda row: np.interp(np.arange(count), edges[:-1] + size / 2, row), -1, medians
    )
    # A signal without noise has no surroundings but its rounding errors.
    return np.maximum(floor, 1e-5 * amplitudes.max(axis=-1, keepdims=True) + 1e-300)


def threshold(averages: float, chance: float = _CHANCE) -> float:
    """The power over the median that noise exceeds by this chance, in a mean of so many spectra."""
    return float(gammainccinv(averages, chance) / gammaincinv(averages, 0.5))


class Lines:
    """The peaks of a spectrum that stand out from their surroundings."""

    def __init__(self, frequency: Array, amplitudes: Array, width: float, averages: float = 1) -> None:
        self.step = float(frequency[1] - frequency[0])
        bins, heights = find_peaks(amplitudes, amplitudes.size, 0.0)
        nearest = np.rint(bins).astype(int)
        floor = surroundings(amplitudes, int(width / self.step))
        least = max(threshold(averages), _LEAST_RATIO)
        ratio = (amplitudes[nearest] / floor[nearest]) ** 2
        real = ratio > least
        self._axis, self._power = frequency, amplitudes**2
        self.frequency = frequency[0] + self.step * bins[real]
        self.height, self.ratio = heights[real], ratio[real]

    def bandwidth(self, lowest: float) -> float:
        """Where a low-pass filter has cut the spectrum off, above the `lowest` frequency; or else its end."""
        thirds = 3 * np.log2(self._axis[-1] / max(lowest, _FEWEST_BINS * self.step))
        edges = self._axis[-1] * 2 ** (np.arange(-int(thirds), 0) / 3)
        floors = np.sqrt(
            [np.median(each) for each in np.split(self._power, self._axis.searchsorted(edges))[1:]]
        )
        after = np.maximum.accumulate(floors[::-1])[::-1] + 1e-300
        # Into a logger's own noise it falls less far. So may a resonance, but that has risen just before.
        before = ndimage.minimum_filter1d(floors, 5, origin=2, mode="constant")
        falls = np.maximum(floors[:-4] / after[4:] / _CLIFF, before[:-4] / after[3:-1] / _STEP)
        return float(edges[falls.argmax() + 1] if falls.max(initial=0) > 1 else self._axis[-1])

    def harmonics(self, fundamental: float, count: int) -> Array:
        """For each of the first harmonics, the index of the strongest line on it, or -1."""
        orders = np.arange(1, count + 1)[:, None]
        match = (
            np.abs(self.frequency / orders - fundamental)
            <= 0.4 * self.step / orders**0.5 + 5e-4 * fundamental
        )
        if not match.size:
            return np.full(count, -1)
        return np.where(match.any(axis=1), np.where(match, self.ratio, 0).argmax(axis=1), -1)
