"""A channel that tells how the shaft turns: its speed, or a tachometer's pulses."""

import math
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter, minimum_filter1d

from tribodyn.base import units
from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError, note, warn
from tribodyn.io.recordings.quantities import role, size_of, split_unit

_FEWEST_PULSES, _MOST_KNOTS = 8, 20_000
_MOST_SPIKES, _WIDEST_SPIKE = 3, 5  #: between two pulses; and in samples, of those that their width betrays
#: A speed without a unit is in one of these.
_BARE_UNITS = ("rpm", "Hz", "rad/s")


class Turns(NamedTuple):
    """The shaft's angle in turns, at rising times in s from the record's start."""

    time: Array
    turns: Array

    @classmethod
    def of_speed(cls, time: Array, frequency: Array) -> "Turns":
        return cls(time, np.r_[0, np.cumsum(np.diff(time) * (frequency[1:] + frequency[:-1]) / 2)])

    @property
    def speeds(self) -> Array:
        return np.diff(self.turns) / np.diff(self.time)

    @property
    def mean_speed(self) -> float:
        return float(np.ptp(self.turns) / np.ptp(self.time))


class SpeedChannel(NamedTuple):
    name: str
    unit: str
    time: Array  #: s, from the vibration's first sample
    values: Array

    def turns(self, pulses_per_turn: int, stated: float | None) -> Turns:
        """`stated` is the speed (Hz) that is expected, which settles a missing unit."""
        unit = self.unit or ("rpm" if role(self.name) == "rpm" else split_unit(self.name)[1])
        size = size_of(unit, units.FREQUENCY) if unit else None
        if size is None and (edges := self._edges()).size >= _FEWEST_PULSES:
            return self._counted(edges, pulses_per_turn)
        typical = float(np.abs(self.values).mean())
        if size is None:
            if unit not in ("", "1") or not typical:
                raise InputError(
                    f"the speed channel {self.name} holds neither a speed nor {_FEWEST_PULSES} pulses"
                )
            sizes = {each: units.conversion(each, units.FREQUENCY)[0] for each in _BARE_UNITS}
            unit = (
                min(sizes, key=lambda each: abs(math.log(typical * sizes[each] / stated)))
                if stated
                else "rpm"
            )
            size = sizes[unit]
            note(f"The speed channel {self.name} has no unit, and is read as {unit}.")
        whole = Turns.of_speed(self.time, size * np.abs(self.values))
        # Knots a turn apart average out the channel's noise.
        count = int(np.clip(whole.turns[-1], 2, min(_MOST_KNOTS, self.time.size)))
        kept = np.linspace(0, self.time.size - 1, count).astype(int)
        return Turns(whole.time[kept], whole.turns[kept])

    def _edges(self) -> Array:
        """The times at which pulses rise through their middle. They must swing through half their range."""
        low, high = np.quantile(self.values, [1e-4, 1 - 1e-4])
        if high - low < 0.3 * max(abs(low), abs(high)):
            return np.zeros(0)
        share = (self.values - low) / (high - low)
        # What is far narrower than the usual pulse is a spike.
        flips = np.flatnonzero(np.diff(share > 0.5))
        if flips.size > _FEWEST_PULSES:
            width = min(np.median(np.diff(flips)[start::2]) for start in (0, 1))
            share = median_filter(share, 2 * min(int(width / 4), _WIDEST_SPIKE) + 1, mode="nearest")
        decided = np.flatnonzero(np.abs(share - 0.5) > 0.25)
        highs = decided[1:][(share[decided[1:]] > 0.5) & (share[decided[:-1]] < 0.5)]
        crossings = np.flatnonzero((share[:-1] < 0.5) & (share[1:] >= 0.5))
        before = crossings[np.searchsorted(crossings, highs) - 1]
        part = (0.5 - share[before]) / (share[before + 1] - share[before])
        return self.time[before] + part * (self.time[before + 1] - self.time[before])

    def _counted(self, edges: Array, pulses_per_turn: int) -> Turns:
        given, edges = edges.size, _without_spikes(edges)
        # An interval of about twice its neighbours' hides a lost pulse.
        intervals = np.diff(edges)
        steps = intervals / median_filter(intervals, 7, mode="nearest")
        counts = np.r_[0, np.cumsum(np.maximum(np.rint(steps), 1))]
        if (mended := given - edges.size + int((np.abs(steps - 1) > 0.25).sum())) > 0.2 * given:
            raise InputError(
                f"the pulses of {self.name} are too uneven to count turns by. Is it the tachometer?"
            )
        if mended:
            warn(
                f"{mended} intervals between the pulses of {self.name} are irregular, and were mended. "
                "Check the tachometer, and measurement.pulses_per_turn."
            )
        # One mark for each turn, since a wheel's marks are never quite evenly spaced.
        whole = counts % pulses_per_turn == 0
        if whole.sum() < 3:
            raise InputError(f"{self.name} shows under two turns. Check measurement.pulses_per_turn")
        return Turns(edges[whole], counts[whole] / pulses_per_turn)


def _without_spikes(edges: Array) -> Array:
    """A spike cuts one interval in two, so the intervals to its sides add up to one, and a pulse's to two."""
    for _ in range(_MOST_SPIKES):
        intervals = np.diff(edges)
        steps = intervals / median_filter(intervals, 15, mode="mirror")
        # An edge at either end has one interval, and is a spike if that is short.
        around = np.r_[0.6 + steps[0], steps[:-1] + steps[1:], 0.6 + steps[-1]]
        misfit = np.maximum(around - 1, (1 - around) / 2)
        edges = edges[(around > 1.5) | (misfit > minimum_filter1d(misfit, 3))]
    return edges
