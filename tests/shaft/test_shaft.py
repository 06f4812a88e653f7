import numpy as np
import pytest
from internals import notes, perfect

import tribodyn as td
from tribodyn.validation.shaft import CASES, LINEAR, check_shaft, comparisons

E, G, DENSITY = 210e9, 210e9 / 2.6, 7850
STIFF = {"x": 1e14, "y": 1e14, "z": 1e14}


def rated(scenario, changes=None):
    return td.summary(td.rate(td.load_scenario(scenario, changes)))


def says(found, words):
    return any(words in warning for warning in found["warnings"])


def beam(length, diameter, bore=0.0, **tables):
    return {
        "shaft": {"sections": [{"length": length, "diameter": diameter, "bore": bore}], "gravity": False},
        "supports": [{"at": 0, **STIFF}, {"at": length, "x": 1e14, "y": 1e14}],
        "operation": {"speed": 0},
        **tables,
    }


def test_the_check_values():
    found = list(comparisons())
    assert len(found) > 40 and [each for each in found if each.verdict == "MISSED"] == []


def test_a_simply_supported_beam_bends_and_shears():
    area, inertia = np.pi / 4 * 0.05**2, np.pi / 64 * 0.05**4
    shear = 6 * 1.3 / (7 + 6 * 0.3) * G * area
    pushed = td.rate(beam(0.3, 0.05, forces=[{"at": 0.15, "y": 1000, "z": 500}]))["shaft"]
    assert pushed["y"].max() == pytest.approx(
        1000 * (0.3**3 / (48 * E * inertia) + 0.3 / (4 * shear)), rel=1e-5
    )
    assert pushed["z"].max() == pytest.approx(500 * 0.15 / (E * area), rel=1e-4)
    weight = DENSITY * area * 9.81
    sag = rated(beam(0.3, 0.05), {"shaft.gravity": True})["max_deflection"]
    assert sag == pytest.approx(weight * (5 * 0.3**4 / (384 * E * inertia) + 0.3**2 / (8 * shear)), rel=1e-5)


def test_a_slender_tube_rings_as_eulers_beam_and_as_a_bar():
    found = td.modes(beam(2.0, 0.02, 0.012), 1.0)["modes"]
    first = np.pi / 8 * np.sqrt(E / DENSITY * (0.02**2 + 0.012**2) / 16)
    assert found["natural_frequency"].values[:4] == pytest.approx(first * np.repeat([1, 4], 2), rel=2e-3)
    stubby = td.modes(beam(0.3, 0.2), 1.0)["modes"]
    axial = stubby["natural_frequency"].values[stubby["whirl"] == "axial"][0]
    assert axial == pytest.approx(np.sqrt(E / DENSITY) / 1.2, rel=2e-3)


def test_a_rigid_rotor_precesses_as_a_gyroscope():
    soft = {"x": 1e5, "y": 1e5, "z": 1e7}
    disk = {"at": 0.05, "mass": 1e3, "polar_inertia": 30, "diametral_inertia": 20}
    result = td.modes(
        beam(0.1, 0.05, disks=[disk])
        | {"supports": [{"at": 0, **soft}, {"at": 0.1, **soft}], "operation": {"speed": 2.0}},
        40.0,
    )
    found, tilt = result["modes"], 2e5 * 0.05**2
    expected = (np.sqrt(60**2 + 4 * 20 * tilt) + np.array([-60, 60])) / 40 / (2 * np.pi)
    assert found["natural_frequency"].values[:2] == pytest.approx(expected, rel=2e-3)
    assert found["whirl"].values[:2].tolist() == ["backward", "forward"]
    assert td.summary(result)["critical_speed"] == pytest.approx(np.sqrt(tilt / 50), rel=2e-3)


def test_a_mode_whirls_the_way_of_its_kinetic_energy():
    """A disk's tilt holds the energy, while the light shaft circles against it on unequal supports."""
    disk = {"at": 0.8, "mass": 60, "polar_inertia": 2, "diametral_inertia": 1}
    supports = [{"at": 0.1, "x": 2e7, "y": 2e8, "z": 1e9}, {"at": 0.6, "x": 5e7, "y": 5e8}]
    rotor = beam(0.8, 0.05, disks=[disk]) | {"supports": supports}

    def bending(speed):
        found = td.modes(rotor | {"operation": {"speed": speed}}, 1.0)["modes"].dataset
        return found.isel(mode=found["whirl"].values != "axial").isel(mode=slice(5))

    # The gyroscopic moment raises a forward mode and lowers a backward one.
    for speed in (200.0, 400.0, 800.0, -800.0):
        found, faster = bending(speed), bending(1.01 * speed)
        rises = (faster["natural_frequency"] / found["natural_frequency"]).values - 1
        clear = np.abs(rises) > 5e-4
        assert clear.sum() >= 2
        assert (
            found["whirl"].values[clear].tolist()
            == np.where(rises > 0, "forward", "backward")[clear].tolist()
        )


def random_shaft(seed):
    random = np.random.default_rng(seed)
    layouts = [
        [("6208", "both"), ("NU208", None)], [("30208", "+z"), ("30208", "-z")],
        [("7208B", "-z"), ("7208B", "+z")],
        [("22208", "both"), ("22208", "none")], [("NJ208", "+z"), ("NJ208", "-z"), ("6208", "none")],
        [("NUP208", None), ("6208", "+z"), ("NU208", None)],
        [("51208", "+z"), ("NU208", None), ("6208", "-z")],
    ]  # fmt: skip
    layout, lengths = layouts[seed % len(layouts)], random.uniform(0.05, 0.15, 4)
    places = np.linspace(0.1, 0.8, len(layout)) * lengths.sum()
    shaft = {
        "sections": [
            {"length": each, "diameter": random.uniform(0.035, 0.06), "bore": random.uniform(0, 0.02)}
            for each in lengths
        ]
    }
    if any(holds in ("+z", "-z") for _, holds in layout):
        shaft |= [{"preload": 900}, {"endplay": 3e-5}, {"preload": 500, "preload_stiffness": 1e6}][seed % 3]
    gear = {
        "pitch_diameter": 0.1,
        "torque": random.uniform(-200, 200),
        "helix_angle": random.uniform(-0.5, 0.5),
    }
    return {
        "shaft": shaft,
        "bearings": {
            f"b{n}": {"model": model, "at": at, **({"holds": holds} if holds else {})}
            for n, ((model, holds), at) in enumerate(zip(layout, places, strict=True))
        },
        "disks": [{"at": random.uniform(0, lengths.sum()), "mass": random.uniform(1, 30)}],
        "forces": [
            dict(zip("xyz", random.normal(0, 1500, 3), strict=True), at=random.uniform(0, lengths.sum()))
        ],
        "gears": [gear | {"at": random.uniform(0, lengths.sum()), "mesh_angle": random.uniform(0, 6)}],
        "fit": {"temperature_difference": random.uniform(0, 8)},
        "operation": {"speed": random.uniform(0, 900)},
    }


@pytest.mark.parametrize("seed", range(21))
def test_forces_and_moments_balance(seed):
    scenario = td.load_scenario(random_shaft(seed))
    force, gear, disk = scenario.forces[0], scenario.gears[0], scenario.disks[0]
    outward = np.array([np.cos(gear.mesh_angle), np.sin(gear.mesh_angle), 0])
    tangential = 2 * gear.torque / gear.pitch_diameter
    mesh = tangential * (np.cross([0, 0, 1], outward) - [0, 0, np.tan(gear.helix_angle)])
    mesh -= abs(tangential) * np.tan(np.radians(20)) / np.cos(gear.helix_angle) * outward
    applied = [([0, 0, force.at], [force.x, force.y, force.z]), ([0, 0, disk.at], [9.81 * disk.mass, 0, 0])]
    applied.append((0.05 * outward + [0, 0, gear.at], mesh))
    start = 0.0
    for each in scenario.shaft.sections:
        weight = 9.81 * DENSITY * np.pi / 4 * (each.diameter**2 - each.bore**2) * each.length
        applied.append(([0, 0, start + each.length / 2], [weight, 0, 0]))
        start += each.length
    line = td.rate(scenario)["shaft"]
    carried = np.transpose([line[f"force_{axis}"] for axis in "xyz"])
    places = [[0, 0, each.at] for each in scenario.bearings.values()]
    moments = np.cross(places, carried)[:, :2] + np.transpose([-line["moment_y"], line["moment_x"]])
    assert carried.sum(axis=0) == pytest.approx(np.sum([f for _, f in applied], axis=0), abs=1e-3)
    assert moments.sum(axis=0) == pytest.approx(sum(np.cross(*each) for each in applied)[:2], abs=1e-3)
    for each, thrust in zip(scenario.bearings.values(), carried[:, 2], strict=True):
        assert {"+z": thrust > -1e-3, "-z": thrust < 1e-3, "none": abs(thrust) < 1e-3}.get(each.holds, True)


def test_a_short_stiff_symmetric_shaft_is_the_rotor():
    bearing = {"model": "nu206", "diametral_clearance": "-4 um"}
    common = {"lubricant": {"model": "iso-vg-68"}, "ehl": {"geometry": "none"}}
    rotor = td.summary(td.run(common | {
        "bearing": bearing, "operation": {"speed": 300, "radial_load": 3000},
        "rotor": {"mass": 20, "damping_ratio": 0.05, "unbalance": 2e-4},
    }))  # fmt: skip
    shaft = td.summary(td.run(common | {
        "shaft": {"sections": [{"length": 0.04, "diameter": 0.03}], "damping_ratio": 0.05,
            "material": {"youngs_modulus": 2e12}},
        "bearings": {"a": bearing | {"at": 0.018}, "b": bearing | {"at": 0.022}},
        "disks": [{"at": 0.02, "mass": 39.778, "unbalance": 4e-4}], "forces": [{"at": 0.02, "x": 6000}],
        "operation": {"speed": 300},
    }))  # fmt: skip
    for name in (
        "mean_x",
        "max_load",
        "min_film",
        "radial_stiffness",
        "l10_hours",
        "peak_to_peak_x",
        "rms_velocity",
    ):
        assert shaft[f"a.{name}"] == pytest.approx(rotor[name], rel=0.02), name
    assert shaft["l10_hours"] == pytest.approx(shaft["a.l10_hours"] * 2 ** (-8 / 9), rel=1e-3)


def test_a_warm_shaft_tightens_face_to_face_and_a_spring_takes_it_up():
    cold = rated("gearbox-shaft", {"operation.speed": 0})
    assert cold["operating_preload"] == pytest.approx(1000, rel=1e-6)
    warm = {"fit.temperature_difference": 10}
    assert rated("gearbox-shaft", warm)["operating_preload"] > 5000
    assert rated("gearbox-shaft", warm | {"shaft.preload_stiffness": 1e5})["operating_preload"] < 1010
    apart = {
        "bearings.input.holds": "+z",
        "bearings.output.holds": "-z",
        "bearings.input.model": "7208B",
        "bearings.output.model": "7208B",
    }
    assert says(
        rated("gearbox-shaft", apart | {"fit.temperature_difference": 40, "shaft.preload": 200}),
        "preload is lost",
    )


def test_a_pair_on_a_stiff_shaft_is_the_pair_of_one_bearing():
    lone = {"model": "7208B", "arrangement": "back-to-back", "spacing": 0.03, "preload": 700}
    common = {"fit": {"temperature_difference": 6}, "operation": {"speed": 900}}
    rows = {
        "a": {"model": "7208B", "at": 0, "holds": "+z"},
        "b": {"model": "7208B", "at": 0.03, "holds": "-z"},
    }
    shaft = {
        "sections": [{"length": 0.03, "diameter": 0.04}],
        "preload": 700,
        "material": {"youngs_modulus": 2e12},
    }
    assert rated(common | {"shaft": shaft, "bearings": rows})["operating_preload"] == pytest.approx(
        rated(common | {"bearing": lone})["operating_preload"], rel=0.003
    )


def test_a_duty_cycle_sums_each_bearings_damage():
    duty = [{"share": 3, "load_factor": 0.5, "speed": 300}, {"share": 1}]
    light, full = (
        rated("gearbox-shaft", {"gears.0.torque": 250, "operation.speed": 300}),
        rated("gearbox-shaft", {"duty": duty}),
    )
    expected = 4 / (3 / light["output.l10_hours"] + 1 / full["output.l10_hours"])
    assert full["output.duty_l10_hours"] == pytest.approx(expected) and full["duty_l10_hours"] < expected


def test_a_run_follows_the_linear_unbalance_response_by_either_integrator():
    changes = {
        "disks.0.unbalance": 2e-5,
        "operation.speed": 600,
        "shaft.damping_ratio": 0.05,
        "dynamics.contact": "dry",
    }
    scenario = check_shaft(*CASES["angular, back to back"][:2]).set(
        changes | {"dynamics.duration": 0.16, "dynamics.analysed_duration": 0.09}
    )
    linear = td.modes(scenario, 1200)["unbalance"]["amplitude_x"].sel(
        speed=600, position=0.21, method="nearest"
    )
    result = td.run(scenario)
    spectra = result["bearings/right/spectra"]
    assert spectra["x_peak_amplitude"].values[spectra["x_peak_label"] == "fs"] == pytest.approx(
        linear.item(), rel=0.02
    )
    assert (
        td.summary(result)["dynamics_method"] == "compiled" and td.summary(result)["reduction_error"] < 0.01
    )
    brief = scenario.set("dynamics", {"duration": 0.01, "analysed_duration": 0.01})
    ours, scipys = (
        td.run(brief.set("dynamics.method", each))["dynamics"]["x"].values for each in ("compiled", "RK45")
    )
    assert ours == pytest.approx(scipys, abs=1e-3 * np.ptp(ours))


def test_slowing_the_high_modes_changes_little():
    short = td.load_scenario("gearbox-shaft", {"ehl.geometry": "none", "dynamics.duration": 0.06})
    usual, fine = (td.summary(td.run(short.set("shaft.max_frequency", each))) for each in (None, 4e4))
    for name in ("input.rms_velocity", "output.rms_acceleration", "output.max_load"):
        assert usual[name] == pytest.approx(fine[name], rel=0.05), name


def test_each_bearing_has_its_own_housing_and_defect_and_the_result_runs_again(tmp_path):
    own = {
        "bearings.drive_end.housing": {"mass": 3, "stiffness": 8e8, "damping_ratio": 0.05},
        "bearings.drive_end.defects": [{"on": "outer-race", "width": 8e-4, "depth": 1e-4, "angle": 1.57}],
    }
    result = td.run(perfect("motor", own | {"ehl.geometry": "none", "dynamics.cage_cycles": 1}))
    assert (
        "housing_ax" in result["bearings/drive_end/spectra"]
        and "housing_ax" not in result["bearings/fan_end/spectra"]
    )
    td.save(result, tmp_path / "run.nc")
    assert td.summary(td.run(tmp_path / "run.nc"))["rms_velocity"] == td.summary(result)["rms_velocity"]


def test_an_orbit_of_the_gear_mesh_is_a_runs_tooth_line():
    scenario = perfect(
        "gearbox-shaft", {"dynamics.contact": "dry", "ehl.geometry": "none", "dynamics.cage_cycles": 2}
    )
    orbit, spectra = td.summary(td.periodic_orbit(scenario)), td.run(scenario)["spectra"]
    tooth = spectra["x_peak_amplitude"].values[spectra["x_peak_label"] == "load 0"]
    assert (
        orbit["period"] == pytest.approx(60 / 2000 / 37)
        and orbit["stable"]
        and notes(orbit, "holds the cage")
    )
    assert orbit["peak_to_peak_x"] == pytest.approx(2 * tooth.item(), rel=0.05)


def test_any_key_of_a_shaft_can_be_swept():
    grid = {"bearings.output.model": ["30208", "30308"], "shaft.sections.1.diameter": [0.045, 0.06]}
    swept = td.sweep("gearbox-shaft", grid, of="rate", workers=1)
    assert (swept["output.l10_hours"].diff("model") > 0).all() and (
        swept["max_deflection"].diff("diameter") < 0
    ).all()


@pytest.mark.parametrize(
    "changes, words",
    [
        (
            {"bearings.output.model": "NU208", "bearings.output.holds": None, "shaft.preload": None},
            "nothing holds the shaft",
        ),
        ({"bearings.output.at": "300 mm"}, r"bearings.output.at = 300 mm is off the shaft"),
        ({"bearings.output.holds": None}, r"bearings.output.holds: a single"),
        ({"bearings.input.holds": "+z"}, "shaft.preload has nothing to push against"),
        (
            {"bearings.input.holds": "+z", "shaft.preload": None, "gears.0.helix_angle": -0.01},
            "cannot hold the shaft",
        ),
        (
            {"bearings.output.elements": 40, "bearings.output.element_diameter": 0.01},
            "bearings.output.elements = 40",
        ),
        ({"ehl.bearing": "middle"}, "choose from input, output"),
        ({"shaft.sections.0.bore": "41 mm"}, "shaft.sections.0.bore"),
        ({"bearings.model": "6208"}, "bearings.NAME"),
    ],
)
def test_an_impossible_shaft_is_refused(changes, words):
    with pytest.raises(td.InputError, match=words):
        rated("gearbox-shaft", changes)


def test_a_seat_unlike_the_bore_and_a_lone_bearings_key_draw_warnings():
    found = rated("gearbox-shaft", {"bearings.output.at": "150 mm", "operation.radial_load": 100})
    assert says(found, "52 mm thick at bearings.output.at") and says(
        found, "operation.radial_load has no effect"
    )


def test_modes_and_unbalance_agree_with_ross():
    ross = pytest.importorskip("ross")
    scenario = check_shaft().set(LINEAR | {"disks.0.unbalance": 1e-4, "operation.speed": 1000})
    scenario = scenario.set(
        {"shaft.damping_ratio": 0, "supports.0.damping": 2000, "supports.1.damping": 2000}
    )
    ours = td.modes(scenario, 3000)
    steel = ross.Material("steel", rho=7850, E=210e9, Poisson=0.3)
    elements = [ross.ShaftElement(0.01, 0, 0.05 if 6 <= n < 18 else 0.04, material=steel) for n in range(30)]
    # ROSS's x is our y, and its y our -x.
    bearings = [ross.BearingElement(n, kxx=150e6, kyy=200e6, cxx=2000, cyy=2000) for n in (3, 21)]
    rotor = ross.Rotor(elements, [ross.DiskElement(28, 8, 0.022, 0.04)], bearings)
    bending = ours["modes"].dataset.where(ours["modes"]["whirl"] != "axial", drop=True).isel(mode=slice(4))
    theirs = rotor.run_modal(1000, num_modes=24)
    nearest = [
        np.abs(theirs.wd / (2 * np.pi) - each).argmin() for each in bending["natural_frequency"].values
    ]
    assert bending["natural_frequency"].values == pytest.approx(theirs.wd[nearest] / (2 * np.pi), rel=1e-3)
    assert bending["damping_ratio"].values == pytest.approx(theirs.damping_ratio[nearest], rel=0.01)
    response = ours["unbalance"].isel(speed=slice(20, None, 30)).sel(position=0.28, method="nearest")
    forced = np.abs(rotor.run_unbalance_response(28, 1e-4, 0, response["speed"].values).forced_resp)
    assert response["amplitude_y"].values == pytest.approx(forced[6 * 28], rel=0.01)
    assert response["amplitude_x"].values == pytest.approx(forced[6 * 28 + 1], rel=0.01)


def test_any_bearing_of_a_shaft_is_exported_to_ross():
    coefficients = td.bearing_coefficients("gearbox-shaft")
    found = td.summary(
        td.run(td.load_scenario("gearbox-shaft", {"ehl.geometry": "none", "dynamics.duration": 0.005}))
    )
    for name in ("input", "output"):
        theirs, angle = td.ross_bearing(coefficients, 2, bearing=name), found[f"{name}.load_angle"]
        along = np.array([np.sin(angle), -np.cos(angle)])
        matrix = np.array([[theirs["kxx"], theirs["kxy"]], [theirs["kyx"], theirs["kyy"]]])[..., 0]
        assert along @ matrix @ along == pytest.approx(found[f"{name}.radial_stiffness"], rel=0.08)
        assert theirs["cxx"][0] > 0
