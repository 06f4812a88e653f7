"""Whether a simulated signal shows what its label says, as those who train a detector on it assume."""

from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError, collect_warnings
from tribodyn.diagnosis.faults import examine
from tribodyn.diagnosis.level import UNFELT
from tribodyn.diagnosis.speeds import steadied
from tribodyn.io.recordings.read import Recording
from tribodyn.scenario.scenario import Scenario
from tribodyn.studies.sensor import defects_of, measurement_of, rates_by_bearing


def flaw_of(scenario: Scenario, acceleration: Array) -> str | None:
    """Why a signal, in m/s^2, is a poor example of the scenario's defects, or of a sound machine."""
    defects = defects_of(scenario)
    if not defects and acceleration.std() < UNFELT:
        return (
            f"The signal's rms is under {UNFELT:g} m/s^2, which an accelerometer would not resolve, and "
            "may be mostly the integrator's error. A real machine has some unbalance and waviness."
        )
    recording = Recording("", acceleration, "m/s^2", scenario.need("measurement.sample_rate"))
    shown = {}
    with collect_warnings():
        for name in {name for name, _ in defects}:
            try:
                steady, speed, _ = steadied(recording, scenario)
                rates = rates_by_bearing(scenario, speed)[name]
                verdict = examine(steady, rates, measurement_of(scenario), steady=True).verdict
            except InputError as error:
                return f"The signal cannot be diagnosed: {error}."
            shown[name] = verdict.fault, verdict.second_fault
    if hidden := sorted({defect.on for name, defect in defects if defect.on not in shown[name]}):
        return (
            f"The signal hardly shows its defect on the {' and the '.join(hidden)}, so a diagnosis will "
            "miss it. The defect may lie outside the load zone, ring above the sample rate's range, or be "
            "lost in the noise or beside another defect."
        )
    return None
