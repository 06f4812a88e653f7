"""The search for families of harmonics in many envelope spectra at once.

The rules are the same for every machine. They ask for more than noise could give by chance, for more than
tones make by beating, and for a series that is not merely part of a slower one.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincc, gammainccinv, gammaincinv

from tribodyn.base.arrays import Array
from tribodyn.diagnosis.lines import surroundings, threshold

HARMONICS = 4
#: Noise reaches a harmonic's level in this share of bins, and a whole family's in this share of trials.
#: A search makes some ten thousand trials.
_HARMONIC_CHANCE, _FAMILY_CHANCE = 1e-3, 1e-8
_NOISE_CHANCE = 1 / 16  #: In one spectrum, noise tops twice its median height so often.
_LEAST_RATIO = 2.5  #: of a harmonic's power to its surroundings', however long the record
_MOST_SURPRISE = 16.0  #: -ln(chance) of one line counts up to this, so that no line makes a family alone
#: Impacts modulate a band deeply. A sound machine's tones beat to a fair depth too, but not once whitened.
DEEP, DEEP_WHITENED = 0.4, 0.1
#: A machine's tones beat into a crowd of lines, some of which fit any family. A family's fundamental has this
#: share of the highest line's height, by whether its first three harmonics all stand out.
_PROMINENCE = {True: 0.5, False: 0.75}
#: A family that lies on the harmonics of a slower one is its own only if it is this much higher.
DOMINANCE = 1.4
#: The strikes' rate wanders, which widens the k-th harmonic to about k times this share of the rate.
_WANDER = 0.001
#: A rate cannot be told from a multiple of the shaft's within this share of it, nor within half a bin.
LOCKED = 0.004
_KNOCK = 0.8  #: Modulation this deep at a high order of the shaft is a knock, and no gear's runout.
_TRIED = 40  #: the most bands in which a family is looked at closely


class Evidence(NamedTuple):
    """For one family, in the spectrum that shows it best."""

    frequency: float = 0.0  #: of the fundamental, as found
    harmonics: int = 0  #: how many stand out
    score: float = 0.0  #: the sum, over those, of ln(power over the surroundings')
    height: float = 0.0  #: of the fundamental
    row: int = 0  #: which spectrum
    convincing: bool = False
    unbroken: bool = False  #: the first three harmonics all stand out
    locked: bool = False  #: it cannot be told from a multiple of the shaft's speed
    smeared: bool = False  #: it shows as humps and not as lines


class Spectra:
    """Rows of amplitudes over one even axis of frequency, and how far each bin stands out."""

    def __init__(
        self,
        frequency: Array,
        heights: Array,
        whitened: Array | None,
        shaft: float,
        averages: float,
        evened: dict[int, Array] | None = None,
    ) -> None:
        """`whitened` marks the envelopes of whitened bands. It is None for a spectrum that is no envelope.

        `evened` holds, for some rows, the spectrum of the envelope's logarithm.
        """
        self.evened = evened or {}
        self.start, self.step, self.heights = float(frequency[0]), float(frequency[1] - frequency[0]), heights
        self.top, self.averages = float(frequency[-1]), averages
        self.whitened = np.zeros(len(heights), bool) if whitened is None else whitened
        self.least_height = np.where(self.whitened, DEEP_WHITENED, DEEP) * (whitened is not None)
        self.ratio = (heights / surroundings(heights, int(2 * shaft / self.step))) ** 2
        self.least_ratio = max(threshold(averages, _HARMONIC_CHANCE), _LEAST_RATIO)

    def at(self, values: Array, frequency: Array | float, wander: float = _WANDER) -> Array:
        """The highest of `values` near each frequency, along their last axis; 0 beyond the spectrum."""
        place = (np.asarray(frequency) - self.start) / self.step
        reach = wander * np.asarray(frequency) / self.step
        inside = (place > 1.5) & (place < values.shape[-1] - 1)
        widest = float(reach.max())
        steps = min(int(widest + 0.75), 8) if widest > 0.25 else 0
        shares = np.arange(-steps, steps + 1).reshape(-1, *[1] * place.ndim) / max(steps, 1)
        bins = np.rint(place + shares * reach).astype(int)
        return reduce(np.maximum, (values.take(each, -1, mode="clip") for each in bins)) * inside

    def stands_out(self, row: int, frequency: Array) -> Array:
        return self.at(self.ratio[row], frequency) > self.least_ratio

    def between(self, low: float, high: float) -> slice:
        return slice(*(max(round((each - self.start) / self.step), 0) for each in (low, high)))

    def over(self, found: Evidence, offsets: Array) -> float:
        """The height of a family's first harmonic, or its first two if that is less, over the median at
        these offsets (Hz) from them."""
        own = found.frequency * np.arange(1, 3)[:, None]
        around = self.at(self.heights[found.row], np.abs(own + np.r_[offsets, -offsets]))
        heights = self.at(self.heights[found.row], own)[:, 0]
        return float((heights.cumsum() / (np.median(around, axis=1).cumsum() + 1e-300)).min())

    def rules(self, found: Evidence, slower: float) -> bool:
        """Whether a family is more than every n-th harmonic of a slower rate."""
        neighbours = slower * np.arange(1, max(round(found.frequency / slower) // 2, 1) + 1)
        return self.over(found, neighbours) > DOMINANCE

    def drop_knocked(self, shaft: float) -> None:
        """Pass over the whitened form of a band that a knock rules: it holds that knock's jitter."""
        part, plain = self.between(2.5 * shaft, self.top), np.flatnonzero(~self.whitened)
        if part.start >= self.heights.shape[1] or not self.whitened.any():
            return
        heights = self.heights[plain, part]
        highest = self.start + self.step * (part.start + heights.argmax(axis=1))
        on_shaft = np.abs(highest - shaft * np.rint(highest / shaft)) < self.step + _WANDER * highest
        knocked = np.flatnonzero(self.whitened)[on_shaft & (heights.max(axis=1) > _KNOCK)]
        self.heights[knocked], self.ratio[knocked] = 0, 0
        self.evened = {row: each for row, each in self.evened.items() if row not in knocked}

    def strength(self, row: int, frequency: float) -> float:
        """The sum of the heights of a rate's first three harmonics."""
        return float(self.at(self.heights[row], frequency * np.arange(1, 4)).sum())

    def depth(self, frequency: float, whitened: bool) -> float:
        """The deepest modulation at a rate that stands out, in any band of one kind."""
        rows = self.whitened == whitened
        standing = self.at(self.ratio[rows], frequency) > self.least_ratio
        return float((self.at(self.heights[rows], frequency) * standing).max(initial=0))

    def family(self, low: float, high: float, shaft: float, count: int = HARMONICS) -> Evidence:
        """The best series of `count` harmonics whose fundamental lies between two frequencies."""
        trials = np.arange(low, high, max(self.step / (2 * count), (high - low) / 2000))
        lines = trials[:, None] * np.arange(1, count + 1)
        ratio = self.at(self.ratio, lines, _WANDER if count == HARMONICS else 0)
        locked = self.is_locked(trials, shaft)
        scores = np.log(np.maximum(ratio, 1)).sum(axis=-1)
        best = Evidence()
        for group in (~locked, locked):
            if not group.any():
                continue
            peaks = np.where(group, scores, -1).argmax(axis=1)
            ranked = np.argsort(-scores[np.arange(len(scores)), peaks])
            for kind in (True, False):
                for row in ranked[self.whitened[ranked] == kind][:_TRIED].tolist():
                    trial = peaks[row]
                    own = ratio[row, trial]
                    outdone = best.convincing or np.log(own[own > self.least_ratio]).sum() <= best.score
                    if outdone and not self._may_convince(row, own):
                        continue
                    found = self._judged(row, trials[trial], own, shaft)
                    best = max(best, found, key=lambda each: (each.convincing, each.score))
                    if found.convincing:
                        break
        return best

    def is_locked(self, frequency: Array | float, shaft: float) -> Array:
        order = np.maximum(np.rint(frequency / shaft), 1)
        return np.abs(frequency - order * shaft) < np.maximum(LOCKED * frequency, self.step / 2)

    def _judged(self, row: int, trial: float, ratio: Array, shaft: float) -> Evidence:
        orders, standing = np.arange(1, ratio.size + 1), ratio > self.least_ratio
        frequency = self.refined(row, trial, orders[standing])
        heights = self.at(self.heights[row], frequency * orders)
        unbroken, locked = bool(standing[:3].all()), bool(self.is_locked(frequency, shaft))
        score = float(np.log(ratio[standing]).sum())
        found = Evidence(
            frequency, int(standing.sum()), score, float(heights[0]), row, False, unbroken, locked
        )
        if not self._may_convince(row, ratio):
            return found
        if ratio.size > HARMONICS:
            return found._replace(convincing=self._is_comb(found, standing, heights))
        # A strike's harmonics fall no faster than 1 / k^2, unlike a smooth swell's.
        sharp = self.whitened[row] or (heights[:3] * orders[:3] ** 2 >= heights[0]).all()
        deep = found.height >= self.least_height[row] or (
            standing.all() and self.is_alone(found, shaft, shaft)
        )
        order = max(round(frequency / shaft), 1)
        slower = [shaft * part for part in range(1, order) if order % part == 0]
        own = not locked or (unbroken and all(self.rules(found, rate) for rate in slower))
        return found._replace(convincing=bool(sharp and deep and own and self._is_prominent(found, shaft)))

    def _may_convince(self, row: int, ratio: Array) -> bool:
        """Whether enough of a family's harmonics stand out, and by more than noise would."""
        standing = ratio > self.least_ratio
        # Tones may beat into two harmonics by chance, so among them it takes an unbroken series.
        enough = standing[0] and standing.sum() >= 2 if self.whitened[row] else standing[:3].all()
        if ratio.size == HARMONICS and not enough:
            return False
        chance = gammaincc(self.averages, ratio * gammaincinv(self.averages, 0.5))
        surprise = -np.log(np.maximum(chance, np.exp(-_MOST_SURPRISE))).sum()
        return bool(surprise >= gammainccinv(ratio.size, _FAMILY_CHANCE))

    def refined(self, row: int, trial: float, orders: Array) -> float:
        """The fundamental, from the centres of the harmonics that stand out."""
        if not orders.size:
            return float(trial)
        reach = 2 + int(_WANDER * trial * orders[-1] / self.step)
        bins = np.rint((trial * orders - self.start) / self.step).astype(int)[:, None] + np.arange(
            -reach, reach + 1
        )
        power = self.heights[row, np.clip(bins, 0, self.heights.shape[1] - 1)] ** 2
        power = np.where(power > 0.1 * power.max(axis=1, keepdims=True), power, 0)
        centres = self.start + self.step * (bins * power).sum(axis=1) / power.sum(axis=1)
        return float(np.average(centres / orders, weights=orders**2 * power.sum(axis=1)))

    def _others(self, found: Evidence, shaft: float, with_shaft: bool) -> tuple[Array, Array]:
        """The frequencies and heights in the range of a family's harmonics, perhaps without the shaft's."""
        part = self.between(0.6 * found.frequency, (HARMONICS + 0.4) * found.frequency)
        frequency = (self.start + self.step * np.arange(self.heights.shape[1]))[part]
        near = np.abs(frequency - found.frequency) < 0.05 * found.frequency
        off_shaft = (
            np.abs(frequency - shaft * np.rint(frequency / shaft)) > 2 * self.step + _WANDER * frequency
        )
        return frequency, self.heights[found.row, part] * (off_shaft | near | with_shaft)

    def _is_prominent(self, found: Evidence, shaft: float) -> bool:
        # A broken series is weak evidence, so it must stand out even beside the shaft's lines.
        others = self._others(found, shaft, with_shaft=not found.unbroken)[1]
        return bool(found.height >= _PROMINENCE[found.unbroken] * others.max(initial=0))

    def is_alone(self, found: Evidence, shaft: float, spacing: float) -> bool:
        """Whether the spectrum holds little but this family and its sidebands, which is no chance beat."""
        frequency, others = self._others(found, shaft, with_shaft=False)
        foreign = self._is_foreign(frequency, found.frequency, spacing)
        return bool(others[foreign].max(initial=0) < _PROMINENCE[True] * found.height)

    def is_prominent_beside(self, found: Evidence, other: float, spacing: float, shaft: float) -> bool:
        """Whether a family is about the highest in its range, but for another's harmonics and sidebands."""
        frequency, others = self._others(found, shaft, with_shaft=False)
        rest = others[self._is_foreign(frequency, other, spacing)]
        return bool(found.height > _PROMINENCE[False] * rest.max(initial=0))

    def _is_foreign(self, frequency: Array, rate: float, spacing: float) -> Array:
        """A narrow load zone spreads a harmonic's sidebands as far as the next harmonic."""
        apart = np.array([frequency % rate, -frequency % rate])
        off = np.abs(apart - spacing * np.rint(apart / spacing)).min(axis=0)
        return off > 2 * self.step + _WANDER * frequency

    def _is_comb(self, found: Evidence, standing: Array, heights: Array) -> bool:
        """Whether a slow family's lines stand clear of the valleys between them, and are its own."""
        lines = found.frequency * np.arange(1, standing.size + 1)
        valleys = (
            sum(self.at(self.heights[found.row], lines + way * found.frequency / 4, 0) for way in (-1, 1)) / 2
        )
        clear = standing & (heights > 2 * valleys)
        if self.whitened[found.row] and clear[:3].sum() >= 2 and heights[:3].max() >= DEEP_WHITENED:
            return bool(clear[0])
        part = self.between(0.6 * found.frequency, lines[-1])
        highest = np.median(heights) >= _PROMINENCE[True] * self.heights[found.row, part].max()
        return bool(clear.mean() >= 0.5 and highest)

    def humps(self, rate: float) -> Evidence:
        """Strikes that come in short bursts make humps around their harmonics, in place of lines."""
        if self.top < 3.6 * rate or not self.whitened.any():
            return Evidence()
        rows = [*np.flatnonzero(self.whitened).tolist(), *self.evened]
        spectra = np.vstack([self.heights[self.whitened], *self.evened.values()])
        levels = [
            np.median(spectra[:, self.between((order - 0.1) * rate, (order + 0.1) * rate)], axis=1)
            for order in np.arange(0.5, 4, 0.5)
        ]
        contrast = np.array([levels[k] ** 2 / (levels[k - 1] * levels[k + 1] + 1e-300) for k in (1, 3, 5)])
        # The logarithm of a median power scatters by about 2 / sqrt(values), and a contrast's by more.
        scatter = 2.4 / np.sqrt(0.2 * rate / self.step * self.averages)
        raised = contrast > max(np.exp(3 * scatter), DOMINANCE)
        best = int(np.lexsort([np.log(contrast + 1e-300).sum(axis=0), raised.sum(axis=0)])[-1])
        row, standing = rows[best], raised[:, best]
        if not standing.any():
            return Evidence()
        part = self.between(0.9 * rate, 1.1 * rate)
        height = self.heights[row, part]
        frequency = self.start + self.step * (
            part.start + np.average(np.arange(height.size), weights=height**4)
        )
        score = float(np.log(contrast[standing, best]).sum())
        convincing = bool(standing[0])
        return Evidence(
            float(frequency), int(standing.sum()), score, float(height.max()), row, convincing,
            bool(standing.all()), smeared=True,
        )  # fmt: skip

    def levels(self, low: float, high: float) -> Array:
        """In each row, the geometric mean of the first three harmonics of the best rate in a range."""
        trials = np.linspace(low, high, 200)[:, None] * np.arange(1, 4)
        # Most of the noise is taken out, so that it does not pass for a small fault.
        noise = threshold(self.averages, _NOISE_CHANCE)
        excess = self.at(self.heights * (1 - np.sqrt(noise / np.maximum(self.ratio, noise))), trials)
        return np.cbrt(excess.prod(axis=-1)).max(axis=-1)
