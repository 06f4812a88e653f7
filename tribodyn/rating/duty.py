"""A duty cycle: its steps, and Palmgren and Miner's sum of their damage."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.base.errors import note
from tribodyn.base.output import Output
from tribodyn.base.variables import unindexed
from tribodyn.bearing.life import duty_cycle_life
from tribodyn.bearing.seats import tightest
from tribodyn.machine.state import State
from tribodyn.rating.lives import life_together
from tribodyn.rating.machine import column_of, rated
from tribodyn.rating.series import extremes, places_of, summed_damage

_SUMMED = ("life_hours", "l10_hours")
#: Up to so many steps, each one is rated.
_ALL_RATED = 100


class Step(NamedTuple):
    state: State
    summary: dict[str, Any]
    share: float  #: of the time, with that of the rows that it stands for


def rated_steps(
    state_of: Callable[[int], State], shares: Array, speeds: Array, *loads: Array
) -> tuple[list[Step], dict[str, float | None]]:
    """The steps that are rated, and each bearing's lives over all of them.

    The arrays are those that `series.places_of` takes. A step whose heat runs away leaves no life.
    """

    @cache
    def step(number: int) -> Step:
        state = state_of(number)
        return Step(state, rated(state).summary, shares[number] / shares.sum())

    if not len(used := np.flatnonzero(shares)):
        return [], {}
    names = [
        f"{own.name}.{life}".lstrip(".") for own in step(int(used[-1])).state.bearings for life in _SUMMED
    ]

    def lives(number: int) -> Array:
        return np.array([step(number).summary[name] for name in names], float)

    with np.errstate(divide="ignore"):
        if len(used) <= _ALL_RATED:
            steps = [step(int(number)) for number in used]
            sums = duty_cycle_life(np.transpose([lives(int(number)) for number in used]), shares[used])
        else:
            rows, turning = [each[used] for each in (speeds, *loads)], np.abs(speeds[used])
            damage, chosen, nearest = summed_damage(
                places_of(*rows), turning * shares[used], extremes(*rows),
                lambda row: np.nan_to_num(1 / (lives(int(used[row])) * turning[row])),
            )  # fmt: skip
            held = np.bincount(nearest, shares[used], len(chosen)) / shares.sum()
            steps = [
                step(int(used[row]))._replace(share=own)
                for row, own in sorted(zip(chosen, held, strict=True))
            ]
            lost = np.isnan([lives(int(used[row])) for row in chosen]).any(axis=0)
            sums = np.where(lost, np.nan, shares.sum() / damage)
            note(
                f"Of the duty's {len(shares)} rows, {len(steps)} are rated, and the damage of the others is "
                f"interpolated."
            )
    return steps, {
        name: None if np.isnan(life) else float(life) for name, life in zip(names, sums, strict=True)
    }


def add_duty(output: Output, state: State, steps: Sequence[Step], lives: dict[str, float | None]) -> None:
    """The group `duty`, the sums, and the limits as the worst step has them."""
    prefixes = [f"{own.name}." if own.name else "" for own in state.bearings]
    for name in _SUMMED:
        sums = [lives.get(prefix + name) for prefix in prefixes]
        output.summary[f"duty_{name}"] = life_together(state.bearings, sums)
        output.summary |= {
            f"{prefix}duty_{name}": own for prefix, own in zip(prefixes, sums, strict=True) if steps
        }
    if not steps:
        return
    summaries = [step.summary for step in steps]
    for prefix in {"", *prefixes}:
        every, safety, needed = (
            [output.summary, *summaries],
            f"{prefix}static_safety",
            f"{prefix}required_interference",
        )
        output.summary[safety] = min(filter(None, (each[safety] for each in every)), default=None)
        if needed in output.summary:
            output.summary[needed] = max(filter(None, (each.get(needed) for each in every)), default=None)
        for key in {f"{prefix}recommended_shaft", f"{prefix}recommended_housing"} & output.summary.keys():
            output.summary[key] = tightest([each[key] for each in every])
    names = dict.fromkeys(name for each in summaries for name in each)
    variables = {name: ("step", column_of([each.get(name) for each in summaries])) for name in names}
    places = {
        "step": np.array([step.state.duty.step for step in steps]),
        "share": ("step", [step.share for step in steps]),
    }
    output.groups["duty"] = unindexed(variables, places)
