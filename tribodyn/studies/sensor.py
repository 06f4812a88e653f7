"""All that `compare` and `waveform` ask of the machine: its fault rates, and what a sensor on it feels."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError, SolverError, warn
from tribodyn.diagnosis.orders import complete_orders, orders_of_geometry, rates_from
from tribodyn.diagnosis.rates import Rates
from tribodyn.scenario.bearing_defaults import estimate_warnings
from tribodyn.scenario.measurement_keys import Measurement
from tribodyn.scenario.motion_keys import Defect
from tribodyn.scenario.scenario import Scenario
from tribodyn.stages.findings import Reporter, silent

if TYPE_CHECKING:
    from tribodyn.build.loaded import Loaded


class Sensed(NamedTuple):
    name: str  #: of the variable in a run's dynamics
    acceleration: Array  #: m/s^2, over the analysed part of the run
    sample_rate: float
    summary: dict[str, Any]  #: the run's
    assumed: list[str]


def defects_of(scenario: Scenario) -> list[tuple[str, Defect]]:
    """Each defect, after the name of its bearing. A lone bearing's name is empty."""
    if not scenario.has_shaft:
        return [("", defect) for defect in scenario.defects]
    return [(name, defect) for name, own in scenario.bearings.items() for defect in own.defects]


def defects_key(name: str) -> str:
    return f"bearings.{name}.defects" if name else "defects"


def measurement_of(scenario: Scenario) -> Measurement:
    """[measurement], with the teeth of the shaft's own gears."""
    given = scenario.measurement
    teeth = [*given.gear_teeth, *(gear.teeth for gear in scenario.gears if gear.teeth and scenario.has_shaft)]
    return given.model_copy(update={"gear_teeth": list(dict.fromkeys(teeth))})


def shaft_bearings(scenario: Scenario) -> dict[str, "Loaded"]:
    """A shaft's bearings under their loads, from the sensor's on."""
    from tribodyn.build.shaft import shaft_of
    from tribodyn.stages.shaft_rating import loaded_bearings

    named = scenario.measurement.bearing
    if not scenario.bearings:
        raise InputError("[bearings.NAME] is missing: a sensor sits at a bearing, so add one")
    if named and named not in scenario.bearings:
        raise InputError(f'measurement.bearing = "{named[:40]}": choose from {", ".join(scenario.bearings)}')

    def rank(each: "Loaded") -> tuple[bool, bool, float]:
        is_named = each.name == (named or scenario.ehl.bearing)
        return not is_named, not each.scenario.defects, each.catalogue_revolutions

    return {each.name: each for each in sorted(loaded_bearings(shaft_of(scenario))[1], key=rank)}


def sensor_bearing(scenario: Scenario) -> str:
    if scenario.has_shaft:
        return next(iter(shaft_bearings(scenario)))
    if scenario.measurement.bearing:
        warn("measurement.bearing has no effect: there is no [shaft].")
    return ""


def rates_by_bearing(scenario: Scenario, speed: float | None) -> dict[str, Rates]:
    """The rates of every bearing, from the sensor's on. A catalogue's orders are that one's alone."""
    if not scenario.has_shaft:
        return {sensor_bearing(scenario): rates_of(scenario, speed)}
    from tribodyn.build.seats import about

    found: dict[str, Rates] = {}
    turning = scenario if speed is None else scenario.set("operation.speed", speed)
    for name, loaded in shaft_bearings(turning).items():
        own, elements = loaded.scenario, loaded.shared.elements
        if found:
            own = own.model_copy(update={"measurement": own.measurement.model_copy(update={"orders": None})})
        angle = loaded.bearing.contact_angle
        if loaded.bearing.has_balls and elements.inner_load.any():
            angle = float(abs(elements.inner_angle.flat[elements.inner_load.argmax()]))
        with about(name):
            found[name] = rates_of(own, speed, angle)
    return found


def rates_of(scenario: Scenario, speed: float | None = None, angle: float | None = None) -> Rates:
    """The kinematic rates, at the scenario's speed or at another of the inner ring (rad/s).

    `angle` is the contact angle in operation, where that is known.
    """
    given, operation, listed = scenario.bearing, scenario.operation, scenario.measurement.orders
    speed = scenario.need("operation.speed") if speed is None else speed
    if speed == operation.outer_speed:
        raise InputError("operation.speed: the bearing does not turn, so it has no fault frequencies")
    has_races = listed is not None and None not in (listed.outer_race, listed.inner_race)
    geometric = None
    if not has_races or (given.elements and given.element_diameter and "elements" not in given.assumed):
        geometric = orders_of_geometry(*_geometry(scenario, angle))
        for caveat in estimate_warnings(given):
            warn(caveat)
    # Under thrust every element is loaded, so a fault has no load zone to pass through.
    zoned = given.type != "thrust-ball" and abs(operation.axial_load) <= math.hypot(
        operation.radial_load, operation.lateral_load
    )
    rates = rates_from(complete_orders(listed, geometric), speed, operation.outer_speed, zoned)
    guessed = "elements" in given.assumed and not has_races
    return rates._replace(tolerance=scenario.measurement.speed_tolerance, guessed=guessed)


def _geometry(scenario: Scenario, angle: float | None) -> tuple[int, float, float, float]:
    """The number of elements, their diameter, the pitch diameter and the contact angle in operation."""
    given = scenario.bearing
    try:
        count, diameter = scenario.need("bearing.elements", "bearing.element_diameter")
        races = given.inner_race_diameter, given.outer_race_diameter
        pitch = scenario.need("bearing.pitch_diameter") if None in races else sum(races) / 2  # type: ignore[arg-type]
    except InputError as error:
        raise InputError(f"{error}. Or give a designation as bearing.model, or measurement.orders") from None
    if count * math.asin(min(diameter / pitch, 1)) > math.pi * (1 + 1e-9):
        raise InputError(
            f"bearing.elements = {count}: so many elements of {diameter * 1e3:.5g} mm do not fit a "
            f"{pitch * 1e3:.5g} mm pitch circle"
        )
    if angle is not None:
        return count, diameter, pitch, angle
    angle = math.pi / 2 if given.type == "thrust-ball" else given.contact_angle
    if given.type in ("deep-groove-ball", "angular-contact-ball") and (
        scenario.operation.axial_load or (angle is None and given.type != "deep-groove-ball")
    ):
        angle = _loaded_angle(scenario)
    elif given.type in ("tapered-roller", "spherical-roller"):
        angle = scenario.need("bearing.contact_angle")
    return count, diameter, pitch, angle or 0.0


def _loaded_angle(scenario: Scenario) -> float:
    """Thrust opens a ball bearing's contact angle, which moves its rates a little."""
    from tribodyn.bearing.loads import share_load
    from tribodyn.build.bearing import bearing_of, radial_load_of

    bearing = bearing_of(scenario)
    if not scenario.operation.axial_load:
        return bearing.contact_angle
    try:
        elements = share_load(bearing, radial_load_of(scenario), scenario.operation.axial_load).elements
    except (InputError, SolverError) as error:
        warn(f"The fault frequencies are those of the unloaded contact angle: {error}")
        return bearing.contact_angle
    return float(abs(elements.inner_angle.flat[elements.inner_load.argmax()]))


def can_simulate(scenario: Scenario) -> bool:
    return scenario.has_shaft or scenario.rotor.mass is not None


def sensor_signal(scenario: Scenario, progress: Reporter = silent) -> Sensed:
    """The acceleration of the housing, or of the rotor if there is no housing.

    It is along x. On a shaft it is at the sensor's bearing, and along that bearing's radial load.
    """
    from tribodyn.studies.run import run_findings

    scenario = scenario.set("ehl.geometry", "none")
    if scenario.dynamics.method == "auto":  # A sensor feels the ringing that a quasi-static rotor leaves out.
        scenario = scenario.set("dynamics.method", "compiled")
    run = run_findings(scenario, progress, rubbing=False)
    bearing = sensor_bearing(scenario)
    group = f"bearings/{bearing}/dynamics" if bearing else "dynamics"
    motion = run.groups[group].isel(time=slice(-run.groups["cycle"].sizes["time"], None))
    name = "housing_ax" if "housing_ax" in motion else "ax"
    rate = (motion.sizes["time"] - 1) / float(np.ptp(motion["time"].values))
    acceleration = motion[name].values
    if bearing:
        angle, across = run.summary[f"{bearing}.load_angle"], motion[name.removesuffix("x") + "y"].values
        acceleration = math.cos(angle) * acceleration + math.sin(angle) * across
    return Sensed(name, acceleration, rate, run.summary, run.assumed)
