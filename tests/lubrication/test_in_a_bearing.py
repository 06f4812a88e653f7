import numpy as np
import pytest
from internals import notes, state_of, warns

import tribodyn as td
from tribodyn.base.errors import muted
from tribodyn.ehl.problem import Duty
from tribodyn.ehl.solve import solve
from tribodyn.friction.steady import contact_loads
from tribodyn.friction.strips import rolling_speeds, strips_of
from tribodyn.friction.traction import ON_INNER, tractions
from tribodyn.io.display import summary_table
from tribodyn.validation import measured
from tribodyn.validation.sources import reference

MOTOR = {
    "bearing": {"model": "6205"},
    "lubricant": {"model": "lithium-grease"},
    "operation": {"speed": "3000 rpm", "radial_load": 1000, "temperature": "70 degC"},
}
SPINDLE = {
    "bearing": {"model": "7014C"},
    "element_material": {"model": "silicon-nitride"},
    "lubricant": {"model": "iso-vg-22", "supply": "grease"},
    "operation": {"speed": "18000 rpm", "axial_load": 600, "temperature": "45 degC"},
}


def rated(scenario, changes=None):
    return td.summary(td.rate(td.load_scenario(scenario, changes)))


def test_the_measurements():
    with muted():
        found = list(measured.comparisons())
    assert [each for each in found if each.verdict == "MISSED" or not reference(each.source)] == []
    torques = [each.verdict == "agrees" for each in found if each.quantity.startswith("torque")]
    assert len(torques) == 37 and np.mean(torques) >= 0.8


def test_everything_follows_one_layer():
    greased, flooded = rated(MOTOR), rated(MOTOR, {"lubricant.supply": "flooded"})
    share = greased["starvation_factor"]
    assert 0.4 < share < 0.7 and flooded["starvation_factor"] == 1 and greased["warnings"] == []
    assert greased["inner_lambda"] == pytest.approx(share * flooded["inner_lambda"], rel=0.01)
    assert greased["breakdown_voltage"] == pytest.approx(share * flooded["breakdown_voltage"], rel=0.15)
    assert 1.2 < greased["capacitance"] / flooded["capacitance"] < 1 / share
    assert 0.3 < greased["rolling_torque"] / flooded["rolling_torque"] < 0.7
    solved = [td.summary(td.solve_contact(MOTOR, {"ehl.inlet": each})) for each in (None, "flooded")]
    assert solved[0]["central_film"] / solved[1]["central_film"] == pytest.approx(share, rel=0.15)


def test_a_given_inlet_or_layer_wins_and_a_slow_bath_is_flooded():
    assert rated(MOTOR, {"ehl.inlet": "flooded"})["starvation_factor"] == 1
    assert rated(MOTOR, {"ehl.oil_layer": 1e-5})["starvation_factor"] > 0.999
    slow = rated(MOTOR, {"lubricant.model": "iso-vg-68", "operation.speed": "300 rpm"})
    assert slow["starvation_factor"] > 0.999 and "grease_life_hours" not in slow


def test_a_thickener_keeps_a_film_at_low_speed():
    grease, oil = (
        rated(MOTOR, {"operation.speed": "2 rpm", "lubricant.thickener_film": film}) for film in (3e-8, 0)
    )
    assert grease["inner_corrected_film"] == pytest.approx(3e-8, rel=0.02)
    assert oil["inner_corrected_film"] < 3e-9 and oil["friction_torque"] > 1.5 * grease["friction_torque"]
    assert oil["friction_torque"] == pytest.approx(oil["starting_torque"], rel=0.15)


@pytest.mark.parametrize("model", ["6205-2RS", "6205-2Z"])
def test_a_closed_bearing_is_greased(model):
    scenario = td.load_scenario({"bearing": {"model": model}, "operation": MOTOR["operation"]})
    result = td.rate(scenario)
    found = td.summary(result)
    assert "lubricant.model = lithium-grease" in found["assumed"] and notes(found, "NSK's")
    assert found["grease_life_hours"] == pytest.approx(22387, rel=0.01)
    stated = rated(scenario, {"lubricant.model": "lithium-grease"})
    assert found["power_loss"] == stated["power_loss"] == rated(result)["power_loss"]
    upright = rated(scenario, {"operation.vertical": True, "lubricant.max_temperature": "60 degC"})
    assert upright["grease_life_hours"] == found["grease_life_hours"] / 2 and warns(upright, "at most 60 °C")
    assert rated(result, {"lubricant.model": "iso-vg-68"})["starvation_factor"] < 0.8


def test_a_greased_spindle():
    found = rated(SPINDLE)
    assert 50 < found["power_loss"] < 300 and 0.1 < found["starvation_factor"] < 0.3
    # With ceramic balls, SKF's terms for the balls' own force are 0.41 of steel's.
    n, nu, inertia = (
        18000,
        1e6 * found["viscosity"] / td.load_scenario(SPINDLE).lubricant.density,
        0.41 * 90**4 * 18000**2,
    )
    rolling = 5.03e-7 * 90**1.97 * (1.9e-12 * inertia + 1.97 * 600) ** 0.54 * (nu * n) ** 0.6
    rolling *= found["replenishment_factor"] / (1 + 1.84e-9 * (n * 90) ** 1.28 * nu**0.64)
    sliding = 0.05 * 1.3e-2 * 90**0.26 * ((1.91e-12 * inertia) ** (4 / 3) + 0.68 * 600 ** (4 / 3))
    assert 1e3 * found["skf_torque"] == pytest.approx(rolling + sliding, rel=1e-3)


@pytest.mark.parametrize("name", ["S 6004 E", "SM 6012 C"])
def test_a_makers_spindle_pair_stays_cool_at_its_speed(name):
    pair = measured.spindle_pair(name) | {"preload_stiffness": 1e3}
    speed = f"{measured.SPINDLES[name][-1]} rpm"
    found = rated(
        {"bearing": pair, "lubricant": {"model": "pao-grease"}, "thermal": {}}, {"operation.speed": speed}
    )
    assert 320 < found["outer_ring_temperature"] < 373


def test_skfs_thrust_on_a_pair_is_the_outside_one():
    pair = {"bearing": {"model": "7208B DB", "preload": 0}, "lubricant": {"model": "iso-vg-68"}}
    found = rated(pair | {"operation": {"speed": "1000 rpm", "radial_load": 5000}})
    nu, fr = 1e6 * found["viscosity"] / 880, 2500
    rolling = 5.03e-7 * 60**1.97 * (fr + 1.9e-6 * 60**4) ** 0.54 * (1000 * nu) ** 0.6
    rolling *= found["replenishment_factor"] / (1 + 1.84e-9 * 60000**1.28 * nu**0.64)
    sliding = 0.05 * 1.3e-2 * 60**0.26 * (fr + 1.91e-6 * 60**4) ** (4 / 3)
    assert 1e3 * found["skf_torque"] == pytest.approx(2 * (rolling + sliding), rel=1e-3)


def test_a_typed_tapered_bearing_is_rough_and_starts_on_its_rib():
    sizes = {"elements": 17, "element_diameter": 0.01, "roller_length": 0.013, "pitch_diameter": 0.06}
    slow = {
        "bearing": {"type": "tapered-roller", "contact_angle": "14 deg", **sizes},
        "lubricant": {"model": "iso-vg-68"},
        "operation": {"speed": "0.1 rpm", "axial_load": 5000},
    }
    rough, smooth = rated(slow), rated(slow, {"bearing.roughness": 0})
    assert any(each.startswith("bearing.roughness") for each in rough["assumed"])
    assert rough["rib_torque"] > 30 * smooth["rib_torque"] and smooth["inner_lambda"] is None
    resting = rated(slow, {"operation.speed": 0})["starting_torque"]
    assert resting == pytest.approx(rough["friction_torque"], rel=0.05) and smooth["starting_torque"] is None


def test_a_hot_tapered_bearing_lies_between_the_catalogues():
    duty = {"speed": "2000 rpm", "radial_load": 1e4, "axial_load": 5e3, "temperature": "120 degC"}
    found = rated(
        {
            "bearing": {"model": "32007X"},
            "lubricant": {"model": "automatic-transmission-fluid"},
            "operation": duty,
        }
    )
    assert found["palmgren_torque"] < found["friction_torque"] < found["skf_torque"]


@pytest.mark.parametrize("model", ["NU206", "6206"])
@pytest.mark.parametrize("rpm", [1, 30, 300, 3000])
@muted()
def test_the_reduced_stribeck_curve_follows_the_numerical_contact(model, rpm):
    changes = {"bearing.model": model, "lubricant": {"model": "iso-vg-68", "supply": "flooded"}}
    changes |= {"operation": {"speed": f"{rpm} rpm", "radial_load": 2000, "slide_to_roll": 0.1}}
    state = state_of(td.load_scenario(MOTOR, changes | {"ehl.tolerance": 0.05})).followed
    loads = contact_loads(state.bearing, state.ring.work, 0.0)
    loads = loads._replace(length=state.bearing.roller_length + 0 * loads.length)
    speeds = rolling_speeds(state.bearing, loads, state.duty.speed)
    strips = strips_of(state.bearing, state.lubrication, loads, speeds)[0, 0]
    strips, speed = strips[strips[:, ON_INNER] > 0], state.entrainment_speed
    ours = (
        tractions(state.lubrication.oil, strips, np.full(len(strips), 0.1 * speed)).sum() / loads.inner[0, 0]
    )
    solved = solve(state.contact("inner"), Duty.steady(loads.inner[0, 0], speed, 0.1 * speed))
    assert ours == pytest.approx(solved["friction_coefficient"].item(), rel=0.2)


@pytest.mark.parametrize("model", ["6206", "7206B"])
def test_a_balls_contact_agrees_with_the_bearings_torque(model):
    changes = {"bearing.model": model, "lubricant.model": "iso-vg-68", "ehl.tolerance": 0.05}
    scenario = td.load_scenario(MOTOR, changes | {"operation": {"radial_load": 0, "axial_load": 3000}})
    found, contact = rated(scenario), td.summary(td.solve_contact(scenario))
    pull = found["friction_torque"] / found["elements"] / (found["pitch_diameter"] / 2)
    assert contact["viscous_friction"] + contact["boundary_friction"] < 3 * pull
    slid = contact["power_loss"] - 2 * contact["rolling_friction"] * contact["entrainment_speed"]
    inner = state_of(scenario).followed.friction.losses[0, 1]
    assert slid == pytest.approx(inner / found["elements"], rel=0.2)


def test_the_torque_is_smooth():
    for key, values in (("radial_load", np.linspace(1000, 1050, 8)), ("speed", np.linspace(300, 315, 8))):
        found = [rated(MOTOR, {f"operation.{key}": each}) for each in values]
        for name in ("friction_torque", "radial_stiffness"):
            changes = np.diff([each[name] for each in found])
            assert np.ptp(changes) < 0.1 * np.abs(changes).mean(), (key, name)


def test_capacitance_and_breakdown_are_those_of_equal_plates():
    """Under thrust, on a film so thin that the gap around each contact hardly counts."""
    oil = {"model": "iso-vg-68", "permittivity": 3, "dielectric_strength": 5e7}
    operation = {"speed": "1 rpm", "axial_load": 2e4}
    found = rated({"bearing": {"model": "51208"}, "lubricant": oil, "operation": operation})
    films = np.array([found[f"{race}_central_film"] for race in ("inner", "outer")])
    areas = np.array(
        [np.pi * found[f"{race}_half_width"] * found[f"{race}_half_length"] for race in ("inner", "outer")]
    )
    plates = found["elements"] * 8.854e-12 * 3 / np.sum(films / areas)
    assert 1 < found["capacitance"] / plates < 1.1
    thinnest = sum(found[f"{race}_min_film"] for race in ("inner", "outer"))
    assert found["breakdown_voltage"] == pytest.approx(5e7 * thinnest, rel=0.1)


def test_a_heavy_housing_warms_as_one_lump():
    """A seal's heat does not change, so 95% of the rise takes three time constants."""
    seal = {"bearing": {"model": "6205-2RS"}, "operation": {"speed": "100 rpm", "radial_load": 50}}
    found = rated(seal, {"thermal": {"cooling": 0.05, "heat_capacity": "40 kJ/K"}})
    assert found["warm_up_time"] == pytest.approx(3 * 4e4 / 0.05, rel=0.1)
    # A plummer block for this bearing is about 1.5 kg of iron, and the bearing with its shaft 0.25 kg.
    plain = rated(seal, {"thermal.cooling": 0.05})["warm_up_time"]
    assert plain == pytest.approx(3 * 1.75 * 470 / 0.05, rel=0.25)


def test_a_very_cold_bearing_warns_of_its_start():
    cold = td.load_scenario(MOTOR, {"lubricant.model": "iso-vg-220", "operation.temperature": "-25 degC"})
    running, starting = rated(cold), rated(cold, {"lubricant.supply": "flooded"})
    assert warns(running, "cold start") and not warns(starting, "cold start")
    assert starting["friction_torque"] > 3 * running["friction_torque"]


def test_the_grease_of_a_6310_is_shown_in_grams():
    found = rated(MOTOR, {"bearing.model": "6310"})
    (row,) = summary_table(found, ["grease_quantity"])[1].values()
    assert row[1:] == [f"{0.005 * 110 * 27:g}", "g"]
