"""The standing checks, the requirements, duties from files, and `select`."""

import re

import numpy as np
import pytest

import tribodyn as td

pytestmark = pytest.mark.filterwarnings("ignore::tribodyn.TribodynWarning")
OIL = {"lubricant": {"model": "iso-vg-68"}}
PUMP = OIL | {
    "bearing": {"model": "6208"},
    "operation": {"speed": "1500 rpm", "radial_load": "4 kN", "temperature": "70 degC"},
}


def rated(changes, base=PUMP):
    return td.rate(td.load_scenario(base, changes))


def failed(result):
    checks = result["checks"]
    return set(checks["check"].values[~checks["passed"].values])


@pytest.mark.parametrize(
    "changes, names, advice",
    [
        ({}, set(), ""),
        ({"life.cleanliness": "17/14", "operation.swing": 9.0, "operation.swing_frequency": 9.0}, set(), ""),
        (
            {
                "bearing.model": "6309-2RS1/C3",
                "operation.speed": "12000 rpm",
                "operation.temperature": "130 degC",
            },
            {"speed", "temperature"},
            "4552 rpm",
        ),
        ({"bearing.limiting_speed": "1400 rpm"}, {"speed"}, "1400 rpm"),
        ({"fit.shaft": "g6", "operation.radial_load": "8 kN"}, {"creep"}, 'fit.shaft = "k5"'),
        (
            {"fit.housing": "H7", "operation.speed": 0, "operation.outer_speed": 100},
            {"creep"},
            'fit.housing = "P7"',
        ),
        ({"operation.radial_load": "20 kN"}, {"static_safety"}, "20 kN"),
        ({"operation.radial_load": "40 N"}, {"minimum_load"}, "operation.radial_load"),
        ({"operation.tilt": "4 mrad"}, {"misalignment"}, "2.909 mrad"),
        ({"bearing.model": "NJ208", "operation.axial_load": "3 kN"}, {"rib_thrust"}, "2000 N"),
        ({"duty": [{"share": 9}, {"share": 1, "load_factor": 5}]}, {"static_safety"}, "duty.1"),
        (
            {"requirements": {"life_hours": {"min": 1e5}, "l10_hours": {"min": "100 h"}}},
            {"life_hours"},
            "times this one's",
        ),
        ({"requirements.static_safety.min": 5}, {"static_safety"}, "20 kN"),
        ({"requirements.outer_ring_temperature.max": "60 degC"}, {"outer_ring_temperature"}, "60 °C"),
        ({"operation.radial_load": "20 kN", "requirements.static_safety.min": 0.5}, set(), ""),
    ],
)
def test_a_check_fails_alone_and_says_what_would_pass(changes, names, advice):
    result = rated(changes)
    found = td.summary(result)
    assert failed(result) == names and found["verdict"] == ("fail" if names else "pass")
    assert advice in " ".join(found["warnings"])
    assert td.summary(td.rate(result))["verdict"] == found["verdict"]


SEALED = {
    "bearing": {"model": "6310-2Z/C3"},
    "lubricant": {"model": "polyurea-grease"},
    "operation": {"speed": "2970 rpm", "radial_load": 2500, "axial_load": 800, "temperature": "75 degC"},
}
LASTING = {"requirements.life_hours.min": 4e4}


def grease_life(changes, scenario=SEALED):
    """As the warning gives it, if there is one."""
    said = re.search(
        r"grease lasts about (\d+) h", " ".join(td.summary(rated(changes, scenario))["warnings"])
    )
    return said and int(said[1])


def test_a_closed_bearing_warns_if_its_grease_does_not_last_the_required_life():
    assert grease_life(LASTING) == round(td.summary(rated({}, SEALED))["grease_life_hours"]) < 1e4
    assert failed(rated({"requirements.grease_life_hours.min": 4e4}, SEALED)) == {"grease_life_hours"}
    at_70, at_55 = (grease_life(LASTING | {"operation.temperature": f"{t} degC"}) for t in (70, 55))
    assert at_55 == pytest.approx(2 * at_70, abs=2)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"requirements.life_hours.min": 7000},
        LASTING | {"operation.temperature": "40 degC"},
        LASTING | {"bearing.model": "6310/C3"},
        LASTING | {"bearing.model": "UC210", "operation.speed": "1500 rpm"},
        LASTING | {"requirements.grease_life_hours.min": 1000},
    ],
)
def test_a_grease_that_lasts_is_renewed_or_has_its_own_requirement_gives_no_warning(changes):
    assert grease_life(changes) is None


def test_a_greases_ageing_is_summed_over_a_duty_and_pauses_at_rest():
    steps = [{"share": 6}, {"share": 1, "temperature": "105 degC"}, {"share": 3, "speed": 0}]
    usual, hot = (grease_life(LASTING | {"operation.temperature": t}) for t in (348.15, 378.15))
    assert grease_life(LASTING | {"duty": steps}) == pytest.approx(1 / (0.6 / usual + 0.1 / hot), rel=1e-3)


@pytest.mark.parametrize(
    "changes, advice",
    [
        ({"operation.temperature": "-40 degC"}, "thinner lubricant.model"),
        (
            {"operation.temperature": "-20 degC", "requirements.life_hours.min": 3000},
            "thinner lubricant.model",
        ),
        ({"operation.temperature": "0 degC"}, "Raise operation.radial_load"),
        (
            {"bearing.model": "51120", "operation.radial_load": 0, "operation.speed": 2e3},
            "Lower operation.speed",
        ),
    ],
)
def test_more_load_is_advised_only_if_the_bearing_can_carry_it(changes, advice):
    (warning,) = (each for each in td.summary(rated(changes, SEALED))["warnings"] if "minimum_load" in each)
    assert advice in warning and ("Raise" in warning) == ("Raise" in advice)


def test_the_advised_seat_passes_and_an_unbalance_turns_the_advice_round():
    for load in ("1 kN", "4 kN", "12 kN"):
        seat = td.summary(rated({"operation.radial_load": load}))["recommended_shaft"]
        assert "creep" not in failed(rated({"operation.radial_load": load, "fit.shaft": seat}))
    screen = td.summary(rated({"operation.radial_load": 0, "rotor.mass": 20, "rotor.unbalance": 0.15}))
    assert (screen["recommended_shaft"], screen["recommended_housing"]) == ("h6", "P7")


ALUMINIUM = {"youngs_modulus": "70 GPa", "thermal_expansion": "23e-6 1/K"}
HUB = {
    "bearing.model": "6205", "operation.speed": 0, "operation.outer_speed": "1500 rpm",
    "operation.radial_load": "1 kN", "operation.temperature": "60 degC", "fit.housing_material": ALUMINIUM,
}  # fmt: skip


def creep_warning(result):
    (warning,) = (each for each in td.summary(result)["warnings"] if "creep" in each)
    return warning


@pytest.mark.parametrize(
    "changes, seat, loose, tight",
    [
        (HUB, "housing", "N7", "P7"),
        (
            HUB | {"operation.temperature": 293, "duty": [{"share": 1}, {"share": 1, "temperature": 333}]},
            "housing", "N7", "P7",
        ),
        # At 70 degC this shaft lags 22 um behind the ring, and 11.1 um must be left: n6 has 31 and p6 40.
        ({"fit.shaft_material": {"thermal_expansion": "1e-6 1/K"}}, "shaft", "n6", "p6"),
    ],
)  # fmt: skip
def test_the_advised_seat_passes_in_its_own_material_and_heat(changes, seat, loose, tight):
    result = rated(changes | {f"fit.{seat}": loose})
    assert f'Set fit.{seat} = "{tight}"' in creep_warning(result)
    assert td.summary(result)[f"recommended_{seat}"] == tight
    assert "creep" not in failed(rated(changes | {f"fit.{seat}": tight}))


def test_a_seat_that_is_tight_under_thrust_alone_is_advised_to_stay_tight():
    changes = {"operation.radial_load": 0, "operation.axial_load": "2 kN"}
    changes["fit.shaft_material"] = {"thermal_expansion": "1e-6 1/K"}
    result = rated(changes | {"fit.shaft": "j6"})
    assert "creep" in failed(result)
    assert "creep" not in failed(rated(changes | {"fit.shaft": td.summary(result)["recommended_shaft"]}))


def test_an_interference_is_advised_where_no_standard_seat_is_enough():
    hot = HUB | {"operation.temperature": "110 degC"}
    result = rated(hot | {"fit.housing": "P7"})
    assert td.summary(result)["recommended_housing"] is None
    least = int(
        re.search(r"No standard seat .*fit.housing_interference of (\d+) um", creep_warning(result))[1]
    )
    for size, fails in ((least - 1, True), (least, False)):
        assert ("creep" in failed(rated(hot | {"fit.housing_interference": f"{size} um"}))) == fails


def test_scatter_advises_a_seat_that_holds_over_its_whole_tolerance():
    def scattered(seat):
        return td.scatter(td.load_scenario(PUMP, {"fit.shaft": seat}), samples=8, workers=1)

    seat = re.search(r'fit.shaft = "(\w+)"', creep_warning(scattered("k5")))[1]
    assert seat != "k5" and td.summary(scattered(seat))["pass_share"] == 1


def test_a_tapered_bore_is_held_by_its_drive_up():
    unstated = rated({"bearing.model": "2310K"})
    assert not failed(unstated) and td.summary(unstated)["recommended_shaft"] is None
    loose = rated({"bearing.model": "2310K", "fit.drive_up": "0.05 mm"})
    assert failed(loose) == {"creep"}
    more = float(re.search(r"fit.drive_up by ([\d.]+) mm", td.summary(loose)["warnings"][0])[1])
    for share, names in ((0.9, {"creep"}), (1.1, set())):
        assert failed(rated({"bearing.model": "2310K", "fit.drive_up": f"{0.05 + share * more} mm"})) == names


@pytest.mark.parametrize(
    "changes, warned",
    [
        ({}, False),
        ({"operation.speed": "150 rpm"}, True),
        ({"bearing.roughness": "0.4 um"}, True),
        ({"ehl.oil_layer": "0.05 um"}, True),
    ],
)
def test_a_film_that_iso_281_counts_as_enough_is_no_warning(changes, warned):
    needles = {"bearing.model": "NK40/20", "operation.temperature": "60 degC"}
    found = td.summary(rated(needles | changes))
    assert found["inner_lambda"] < 1 and (warned or found["viscosity_ratio"] > 1)
    assert any("expect wear" in each for each in found["warnings"]) == warned


@pytest.mark.parametrize(
    "model, share",
    [("6310", 0.5), ("6205", 0.5), ("6202", 0.5), ("6201", 0.25), ("6005", 0.25), ("61810", 0.25)],
)
def test_a_deep_groove_takes_only_so_much_thrust(model, share):
    alone = {"bearing.model": model, "bearing.static_capacity": 4000, "operation.radial_load": 0}
    for factor in (0.99, 1.01, -1.01):
        result = rated(alone | {"operation.axial_load": factor * share * 4000})
        assert sum("SKF allows" in each for each in td.summary(result)["warnings"]) == (abs(factor) > 1)
        assert not failed(result)


def test_a_thrust_that_runs_over_the_shoulder_is_told_once():
    found = td.summary(rated({"operation.axial_load": "12 kN", "bearing.shoulder_height": "1 mm"}))
    assert ["shoulder" in each for each in found["warnings"] if "deep" in each] == [True]


@pytest.mark.parametrize("radial, warned", [("10 kN", False), ("12 kN", True)])
def test_spherical_thrust_rollers_take_only_so_much_radial_load(radial, warned):
    loads = {"operation.radial_load": radial, "operation.axial_load": "20 kN"}
    found = td.summary(rated({"bearing.model": "29412"} | loads))
    assert any("0.55" in each for each in found["warnings"]) == warned


def test_a_duty_with_no_operating_point_names_only_its_steps():
    steps = [{"share": 1, "speed": 100, "radial_load": load} for load in (2e3, 20e3)]
    (warning,) = td.summary(td.rate(OIL | {"bearing": {"model": "6208"}, "duty": steps}))["warnings"]
    assert "duty.1.radial_load" in warning and "operation" not in warning and "too." not in warning


def test_a_plain_requirement_holds_for_each_bearing_of_a_shaft():
    result = rated({"requirements.l10_hours.min": 8e4, "requirements.fan_end.speed.max": "10 rpm"}, "motor")
    assert failed(result) == {"drive_end.l10_hours", "fan_end.speed"}


@pytest.mark.parametrize(
    "given, words",
    [
        ({"life_hour": {"min": 1}}, "Did you mean life_hours"),
        ({"life_hours": 2e4}, "min or max"),
        ({"speed": {"max": "3 kg"}}, "not a unit"),
        ({"left.life_hours": {"min": 1}}, "no bearing left"),
    ],
)
def test_a_faulty_requirement_is_named(given, words):
    with pytest.raises(td.InputError, match=words):
        rated({"requirements": given})


def test_a_bearing_known_by_its_ratings_gets_no_geometry():
    given = {"type": "deep-groove-ball", "dynamic_capacity": "20 kN", "static_capacity": "11 kN"}
    result = td.rate(OIL | {"bearing": given, "operation": {"speed": "1000 rpm", "radial_load": "2 kN"}})
    for found in (td.summary(result), td.summary(td.rate(result))):
        assert (found["l10_hours"], found["static_safety"]) == pytest.approx((1e9 / 6e4, 5.5))
        assert found["inner_max_pressure"] is found["outer_pass_frequency"] is None
    with pytest.raises(td.InputError, match="more than its ratings"):
        td.modes(td.load_scenario(result, {"rotor.mass": 5}))


def test_an_oscillation_counts_its_travel():
    wide, short = (
        td.summary(rated({"operation.swing": each, "operation.swing_frequency": "0.5 Hz"}))
        for each in ("90 deg", "20 deg")
    )
    assert wide["l10_hours"] == pytest.approx(td.summary(rated({"operation.speed": "15 rpm"}))["l10_hours"])
    assert ["brinelling" in " ".join(each["warnings"]) for each in (wide, short)] == [False, True]


def test_a_table_is_its_steps(tmp_path):
    (tmp_path / "loads.csv").write_text(
        "Time [s];Speed [rpm];Radial load [kN]\n0;1000;2,5\n3;0;9\n4;2000;5\n"
    )
    steps = [
        {"share": s, "speed": f"{n} rpm", "radial_load": f}
        for s, n, f in ((3, 1000, 2500), (1, 0, 9000), (1, 2000, 5000))
    ]
    result = td.rate(OIL | {"bearing": {"model": "6208"}, "duty": tmp_path / "loads.csv"})
    ours, listed = td.summary(td.rate(result)), td.summary(rated({"duty": steps}, result))
    assert ours["duty_life_hours"] == pytest.approx(listed["duty_life_hours"])
    assert ours["static_safety"] == pytest.approx(ours["static_capacity"] / 9000)


def test_a_long_series_gives_the_life_of_its_rows_one_by_one():
    random, count = np.random.default_rng(2), 120
    table = {
        "share": random.random(count), "speed": 30 + 200 * random.random(count),
        "radial_load": 3000 * random.weibull(2, count), "axial_load": 1000 * random.normal(size=count),
    }  # fmt: skip
    whole = rated({"duty": table, "operation.slide_to_roll": 0.0})
    halves = [{name: column[half::2] for name, column in table.items()} for half in (0, 1)]
    each = [td.summary(rated({"duty": half, "operation.slide_to_roll": 0.0})) for half in halves]
    assert whole["duty"].sizes["step"] < 70
    for name in ("duty_life_hours", "duty_l10_hours"):
        damage = sum(half["share"].sum() / own[name] for half, own in zip(halves, each, strict=True))
        assert td.summary(whole)[name] == pytest.approx(table["share"].sum() / damage, rel=0.02)
    assert td.summary(whole)["static_safety"] == pytest.approx(min(own["static_safety"] for own in each))


def test_select_lists_what_rate_passes_the_smallest_first(tmp_path):
    space = {
        "max_outside_diameter": "90 mm",
        "max_width": "23 mm",
        "types": ["deep-groove-ball", "cylindrical-roller"],
    }
    scenario = td.load_scenario(PUMP, {"select": space, "requirements.l10_hours.min": 1e4})
    td.save(td.select(scenario), tmp_path / "found.nc")
    found = td.open_result(tmp_path / "found.nc")
    names, rejected = list(found["designation"].values), found["rejected"]["rejected_designation"].values
    assert {"6308", "NU208"} <= set(names) and "6208" in rejected
    assert (td.summary(found)["best"], td.summary(found)["candidates"]) == (names[0], len(names))
    assert (np.diff(found["outside_diameter"] ** 2 * found["width"]) > -1e-15).all()
    alone = td.summary(td.rate(scenario.set("bearing.model", "6308")))
    assert found["life_hours"].sel(designation="6308") == pytest.approx(alone["life_hours"])
    td.write_report(found, tmp_path / "found.html")
    assert "It fails on l10_hours" in (tmp_path / "found.html").read_text(encoding="utf-8")


def test_select_asks_for_a_life_and_offers_only_closures_that_are_made():
    sealed = td.load_scenario(PUMP, {"bearing.model": "6208-2RS", "select.types": ["self-aligning-ball"]})
    found, lasting = td.select(sealed), td.select(sealed.set("requirements.life_hours.min", 100))
    assert list(found["designation"].values) == ["1208", "2208-2RS", "1308", "2308-2RS"]
    assert "[requirements]" in td.summary(found)["warnings"][0] and not td.summary(lasting)["warnings"]


def test_select_takes_a_stock_list_for_one_place_on_a_shaft(tmp_path):
    (tmp_path / "stock.csv").write_text(
        "Designation;C [kN];Limiting speed "
        "[rpm]\n6308-2Z/C3;42,3;8.500\n6208-2Z/C3;;\n6309;55;\n\nTotal;97,3\n"
    )
    scenario = td.load_scenario(
        "motor", {"select.catalogue": tmp_path / "stock.csv", "requirements.l10_hours.min": 4e4}
    )
    found = td.select(td.rate(scenario), "drive_end")
    assert list(found["designation"].values) == ["6308-2Z/C3"] and td.summary(found)["tried"] == 2
    assert found["drive_end.dynamic_capacity"].item() == pytest.approx(42.3e3)
    with pytest.raises(td.InputError, match="fan_end, drive_end"):
        td.select(scenario)


EVERY_TYPE = [
    "1208",
    "3208",
    "QJ208",
    "NA4908",
    "NK40/20",
    "HK4016",
    "UC208",
    "NN3008",
    "NCF3008V",
    "18590/18520",
    "7208CTBT",
    "7208BDT",
    "81108",
    "29412",
]


@pytest.mark.parametrize("model", EVERY_TYPE)
def test_every_type_balances_its_load_alone_on_a_shaft_and_in_motion(model):
    given = td.load_scenario({"bearing": {"model": model}}).bearing
    radial, axial = (
        1500.0 * (model != "81108"),
        4000.0 * (given.type not in ("needle-roller", "cylindrical-roller")),
    )
    one_way = model in ("18590/18520", "7208BDT", "81108", "29412", "NCF3008V")
    keys = {"model": model, "precision": "perfect"}
    duty = OIL | {"operation": {"speed": 100.0}, "ehl": {"geometry": "none"}}
    loads = {
        "bearing": keys,
        "operation.radial_load": radial,
        "operation.axial_load": axial,
        "rotor.mass": 2.0,
    }
    alone = td.load_scenario(duty, loads | {"dynamics.cage_cycles": 1})
    rating, motion = td.summary(td.rate(alone)), td.summary(td.run(alone))
    assert motion["max_load"] == pytest.approx(rating["max_element_load"], rel=0.08)
    others = {name: {"model": "NU208", "at": at} for name, at in (("near", 0.05), ("far", 0.2))}
    shaft = {
        "shaft": {"sections": [{"length": 0.2, "diameter": given.bore}]},
        "bearings": others | {"own": keys | {"at": 0.0} | ({"holds": "+z"} if one_way else {})},
        "forces": [{"at": 0.0, "x": 1500.0, "z": axial}],
    }
    assert td.summary(td.rate(duty | shaft))["own.axial_load"] == pytest.approx(axial, abs=0.1)
