"""What a run finds at each bearing: its life and friction, and on a shaft its own motion and spectra."""

from typing import Any

import numpy as np

from tribodyn.base.errors import warn
from tribodyn.base.variables import unindexed
from tribodyn.base.variables.shaft import ALONG_THE_SHAFT
from tribodyn.build.forcing import forcing_between
from tribodyn.build.friction import is_oiled, predicts_sliding
from tribodyn.build.machine import Machine
from tribodyn.build.seats import about
from tribodyn.build.shaft import Shaft
from tribodyn.build.shaft_machine import reduction_error
from tribodyn.stages import friction
from tribodyn.stages.findings import Findings
from tribodyn.stages.motion import Moved
from tribodyn.stages.running_friction import Sliding, running_friction
from tribodyn.stages.running_life import running_life
from tribodyn.stages.shaft_rating import check_seating, life_together, named, reactions, tilts, whole_shaft
from tribodyn.stages.vibration import levels, name_peaks, spectra_at

#: The deflection line is read at this many of the analysed times at most.
_LINE_SAMPLES = 2000
_TOLERABLE_ERROR = 0.02


def add_bearings(
    findings: Findings, shaft: Shaft | None, machine: Machine, moved: Moved, whole: bool, rubbing: bool
) -> Sliding | None:
    """Returns the predicted sliding of the followed bearing, if the scenario imposes none.

    Without `rubbing`, there is neither that nor any friction.
    """
    plan, each, followed = moved.plan, {}, None
    for station in machine.stations:
        motion, free, summary = (
            moved.motions[station.name],
            moved.free.get(station.name),
            dict.fromkeys(friction.KEYS),
        )
        with about(station.name):
            # An imposed sliding is the contact stage's to follow, and its friction with it.
            solved = is_oiled(station.scenario) and findings.scenario.ehl.geometry != "none"
            if rubbing and (solved or predicts_sliding(station.scenario)):
                summary, sliding = running_friction(station, plan, moved.states, free)
                followed = sliding if station is machine.followed else followed
            each[station.name] = summary | {
                "radial_stiffness": station.radial_stiffness if station.bearing.kind.radial else None,
                "l10_hours": running_life(station, plan, motion, moved.states, station is machine.followed),
            }
        if free:
            findings.groups[f"bearings/{station.name}/cage" if shaft else "cage"] = free[0]
    findings.summary |= each[machine.followed.name]
    if shaft:
        _add_shaft(findings, shaft, machine, moved, each, whole)
    return followed


def _add_shaft(
    findings: Findings,
    shaft: Shaft,
    machine: Machine,
    moved: Moved,
    each: dict[str, dict[str, Any]],
    whole: bool,
) -> None:
    """The groups `bearings/NAME/dynamics`, `bearings/NAME/spectra` and `shaft`, and their summary."""
    line, plan = machine.line, moved.plan
    assert line is not None
    for station, loaded in zip(machine.stations, line.bearings, strict=True):
        motion = moved.motions[station.name]
        window, forcing = (
            motion.isel(time=slice(plan.first, -1)),
            forcing_between(plan.system, station.row, plan.times[plan.first], plan.times[-1]),
        )
        spectra, own = spectra_at(window, station), plan._replace(row=station.row, forcing=forcing)
        spectra = name_peaks(spectra, own, findings.summary["natural_frequency"]) if whole else spectra
        findings.groups |= {
            f"bearings/{station.name}/dynamics": motion,
            f"bearings/{station.name}/spectra": spectra,
        }
        with about(station.name):
            check_seating(loaded)
        summary: dict[str, Any] = reactions(loaded) | tilts(loaded) | levels(window)
        rates = {"cage_frequency": forcing.cage, "passage_frequency": forcing.passage}
        each[station.name] = summary | {"max_element_load": summary["max_load"]} | rates | each[station.name]
    findings.summary |= friction.summed(list(each.values()))
    chosen = np.unique(np.linspace(plan.first, len(plan.times) - 1, _LINE_SAMPLES).astype(int))
    nodes = (line.rest + moved.states[chosen, : plan.system.size] @ line.shapes.T).reshape(len(chosen), -1, 5)
    variables = {axis: ("position", nodes[..., j].mean(axis=0)) for j, axis in enumerate("xyz")}
    variables["rms_displacement"] = ("position", np.sqrt(nodes[..., :2].var(axis=0).sum(axis=1)))
    findings.groups["shaft"] = unindexed(variables, {"position": ("position", line.nodes, ALONG_THE_SHAFT)})
    if (error := reduction_error(shaft, machine)) > _TOLERABLE_ERROR:
        warn(
            f"The reduced shaft's highest modes are {error:.0%} off in frequency. Lower shaft.max_frequency."
        )
    findings.summary |= (
        whole_shaft(shaft, nodes.reshape(-1, 5))
        | {
            "l10_hours": life_together(machine.stations, [summary["l10_hours"] for summary in each.values()]),
            "followed_bearing": machine.followed.name,
            "max_frequency": line.cutoff,
            "reduction_error": error,
        }
        | named(each)
    )
