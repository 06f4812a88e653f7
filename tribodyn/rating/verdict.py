"""One verdict from the standing checks and the user's own requirements."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from tribodyn.base.errors import InputError, about, key_of, note, warn
from tribodyn.base.output import Output
from tribodyn.base.variables import measure_of, unindexed
from tribodyn.base.variables.checks import CHECKED, percentile_of
from tribodyn.machine.checks import failure
from tribodyn.machine.standing import REQUIRED, Standing, check_grease, seats_of, standing_checks
from tribodyn.machine.state import BearingState, State

#: Over a duty cycle, a requirement of these holds for the cycle's sum and not for each step.
SUMMED = ("life_hours", "l10_hours")


def rated_limits(state: BearingState) -> dict[str, Any]:
    """The summary's keys of one bearing at one operating point."""
    found, seats = (
        {each.name: each for each in standing_checks(state, state.turn)},
        seats_of(state, state.turn),
    )
    return {
        "static_safety": found["static_safety"].value if "static_safety" in found else None,
        "limiting_speed": found["speed"].limit if "speed" in found else None,
        "minimum_load": found["minimum_load"].limit,
        "required_interference": seats.required,
        "recommended_shaft": seats.shaft,
        "recommended_housing": seats.housing,
    }


def add_verdict(output: Output, states: Sequence[State], summaries: Sequence[Mapping[str, Any]]) -> None:
    """Over the operating point and any duty steps, each with its summary.

    Each check stands as at its worst.
    """
    worst: dict[str, Standing] = {}
    for state in states:
        for own in state.bearings:
            with own.named():
                for each in standing_checks(own, own.turn):
                    name = f"{own.name}.{each.name}".lstrip(".")
                    worst[name] = min(worst.get(name, each), each, key=lambda each: each.margin)
    for name, bearing, each in _requirements(states, output.summary, summaries):
        worst[name if name not in worst else f"{name} ({each.bound})"] = each
        if not each.passed:
            with about(bearing=bearing):
                warn(failure(each))
    shares = output.groups["duty"]["share"].values.tolist() if len(states) > 1 else [1.0]
    for steps in zip(*(state.bearings for state in states[1:] or states), strict=True):
        with about(bearing=steps[0].name):
            check_grease(steps, shares)
    settles = all(state.warm_up.settles for state in states if state.warm_up)
    for own in states[0].bearings if states[0].frame.train else ():
        mine = (each.passed for name, each in worst.items() if name.startswith(f"{own.name}."))
        output.summary[f"{own.name}.verdict"] = "pass" if settles and all(mine) else "fail"
    output.summary["verdict"] = "pass" if settles and all(each.passed for each in worst.values()) else "fail"
    columns = {
        name: ("check", np.array([getattr(each, name) for each in worst.values()], kind))
        for name, kind in (
            ("value", float),
            ("limit", float),
            ("passed", bool),
            ("bound", str),
            ("basis", str),
        )
    }
    units = np.array([found.units for name in worst if (found := measure_of(name))], str)
    output.groups["checks"] = unindexed(
        columns, {"check": np.array(list(worst), str), "check_units": ("check", units)}
    )


def _requirements(
    states: Sequence[State], summary: Mapping[str, Any], summaries: Sequence[Mapping[str, Any]]
) -> Iterator[tuple[str, str, Standing]]:
    """Those of summary keys, each with its name and its bearing's."""
    bearings = [own.name for own in states[0].bearings if own.name]
    parts = (
        bearings + [each.name for each in states[0].frame.shafts] + [each.name for each in states[0].meshes]
    )
    for name, bounds in states[0].machine.requirements.items():
        plain, percentile = percentile_of(name)
        owner, _, key = plain.rpartition(".")
        if owner and owner not in parts:
            raise InputError(
                f"{key_of('Machine.requirements')}.{name}: there is no bearing {owner}, nor such a shaft or "
                f"mesh. Remove or correct it"
            )
        if percentile is not None:
            note(f"{key_of('Machine.requirements')}.{name} is judged only by `scatter` and `optimise`.")
            continue
        if key in CHECKED and owner in ("", *bearings):
            continue
        summed = f"duty_{key}" if key in SUMMED and len(states) > 1 else key
        owners = [owner] if owner else [each for each in bearings if f"{each}.{key}" in summary] or [""]
        if not owner and key not in summary:
            owners = [each for each in parts if f"{each}.{key}" in summary] or owners
        for bearing in owners:
            own = f"{bearing}.{summed}".lstrip(".")
            values = (
                [summary.get(own)] if summed.startswith("duty_") else [each.get(own) for each in summaries]
            )
            if key.endswith("ring_temperature") and own not in summary:
                values = [_given_temperature(state, bearing, key) for state in states]
            elif own not in summary:
                note(f"{key_of('Machine.requirements')}.{name} is not judged, as this study gives no {key}.")
                continue
            if any(isinstance(each, str) for each in values):
                raise InputError(f"{key_of('Machine.requirements')}.{name}: it is no number. Remove it")
            known = [each for each in values if each is not None] or [np.nan]
            for bound, limit in bounds.items():
                value = float(min(known) if bound == "min" else max(known))
                yield (
                    f"{bearing}.{key}".lstrip("."),
                    bearing,
                    Standing(key, value, bound, limit, REQUIRED, _remedy(key, value, limit)),
                )


def _given_temperature(state: State, bearing: str, key: str) -> float:
    each = (own.temperatures for own in state.bearings if bearing in ("", own.name))
    return max(own.oil + own.difference * key.startswith("inner") for own in each)


def _remedy(key: str, value: float, limit: float) -> str:
    if key.removeprefix("duty_") in SUMMED and 0 < value < limit:
        return (
            f"A dynamic rating of about {(limit / value) ** 0.3:.2f} times this one's would pass. "
            "`select` finds one."
        )
    return "`select` finds the bearings that pass, and `sweep` the values."
