"""The makers' and the standards' printed values, for the types, the sets and the limits."""

from dataclasses import replace

import numpy as np
import pytest
from internals import state_of, supplied_bearing

import tribodyn as td
from tribodyn import handbook as hb
from tribodyn.bearing import limits
from tribodyn.bearing.capacity import catalogue_load, static_load
from tribodyn.bearing.kinds import KINDS
from tribodyn.bearing.kinds.kind import CatalogueDuty
from tribodyn.bearing.life import contamination_factor, reference_life

RPM = np.pi / 30


def bearing(model, **keys):
    return supplied_bearing(td.load_scenario({"bearing": {"model": model} | keys}))


def rated(model, speed=0.0, tables=None, **loads):
    return td.summary(
        td.rate({"bearing": {"model": model}, "operation": {"speed": speed} | loads} | (tables or {}))
    )


def test_minimum_loads():
    ball = limits.minimum_load(bearing("6207"), "62", 0.0535, (27e3, 15e3), 2450 * RPM, 210e-6, None)
    roller = limits.minimum_load(
        bearing("NU311"), "NU3", 0.0875, (156e3, 143e3), 3000 * RPM, None, 6000 * RPM
    )
    assert (ball, roller) == pytest.approx((459, 919), abs=0.6)


def test_the_thrust_of_ribs():
    assert limits.rib_capacity("NU2", (0.025, 0.052, 0.015), 27e3, 3e3, 3000 * RPM, True) == pytest.approx(
        869, abs=0.5
    )


def test_the_least_interference():
    found = rated("6205", 100.0, radial_load=2000, temperature=313.15)
    assert found["required_interference"] == pytest.approx(5.80e-6, abs=0.01e-6)


@pytest.mark.parametrize("model", ["22210K", "22220K", "23140K", "230/500K"])
def test_a_drive_up_takes_about_four_fifths_of_its_interference_from_the_clearance(model):
    loose, tight = (
        rated(model, tables={"fit": {"drive_up": each}}, temperature=293.15)["operating_clearance"]
        for each in (1e-4, 4e-4)
    )
    assert 0.73 < (loose - tight) / (3e-4 / 12) < 0.83


def test_the_contamination_factor():
    assert contamination_factor(0, 3.413, 0.05156, False, False) == pytest.approx(0.8174, abs=1e-4)
    tables = [
        {"lubricant": {"model": "iso-vg-68"}, "life": {"cleanliness": code}}
        for code in ("15/13/10", "16/13", "severe")
    ]
    lives = [rated("6208", 150.0, each, radial_load=6000)["life_hours"] for each in tables]
    assert lives[0] > 1.5 * lives[1] > 2 * lives[2]


def test_ep_additives_help_a_thin_film_up_to_a_factor_of_three():
    plain, helped = (
        rated(
            "6208",
            10.0,
            {"lubricant": {"model": "iso-vg-68"}, "life": {"ep_additives": each}},
            radial_load=1500,
        )
        for each in (False, True)
    )
    assert plain["viscosity_ratio"] < 1 and plain["iso_life_factor"] < 3 == helped["iso_life_factor"]


@pytest.mark.parametrize(
    "gamma, fc, f0", [(0.05, 17.3, 2.1), (0.1, 23.4, 2.4), (0.2, 33.5, 2.8), (0.3, 40.3, 3.3)]
)
def test_self_aligning_ratings_follow_the_standards_tables(gamma, fc, f0):
    angle, d, count = 0.17, 8.0, 8
    pitch = d * np.cos(angle) / gamma
    grooves = 0.53e-3 * d, (pitch / np.cos(angle) + d) / 2e3
    built = hb.Bearing(
        "self-aligning-ball",
        count,
        d / 1e3,
        pitch / 1e3,
        227.5e9,
        0,
        angle,
        grooves,
        arrangement="back-to-back",
    )
    rows = 2 * np.cos(angle)
    assert hb.dynamic_capacity(built) == pytest.approx(
        1.3 * fc * rows**0.7 * count ** (2 / 3) * d**1.8, rel=0.02
    )
    assert hb.static_capacity(built) == pytest.approx(f0 * rows * count * d**2, rel=0.03)


def test_a_thrust_rollers_rating():
    built = hb.Bearing(
        "cylindrical-thrust-roller", 1, 1e-3, 0.02, contact_angle=np.pi / 2, roller_length=1e-3
    )
    assert (hb.dynamic_capacity(built), hb.static_capacity(built)) == pytest.approx((150.6, 220), abs=0.05)


@pytest.mark.parametrize(
    "model, keys, y1, x2, y2, y0",
    [
        ("1205", {"contact_angle": np.arctan(0.28 / 1.5)}, 2.25, 0.65, 3.48, 2.36),
        ("3206", {}, 0.78, 0.63, 1.24, 0.66),
        ("QJ208", {}, 0.66, 0.6, 1.07, 0.58),
    ],
)
def test_load_factors_of_two_rows(model, keys, y1, x2, y2, y0):
    built = bearing(model, **keys)
    found = (
        catalogue_load(built, 1000, 100),
        catalogue_load(built, 1000, 3000),
        static_load(built, 1000, 1000),
    )
    assert found == pytest.approx((1000 + 100 * y1, 1000 * x2 + 3000 * y2, 1000 + 1000 * y0), rel=2e-3)


def test_load_factors_of_a_spherical_thrust_bearing():
    built = bearing("29320")
    assert (catalogue_load(built, 100, 1000), static_load(built, 100, 1000)) == pytest.approx(
        (1120, 1270), abs=0.5
    )


@pytest.mark.parametrize("model", ["81210", "29420"])
@pytest.mark.parametrize("slices", [1, 30])
def test_evenly_loaded_thrust_rollers_have_the_standards_reference_life(model, slices):
    """ISO/TS 16281 takes the reduction of 0.73 out of Ca again, as it takes 0.83 out of Cr."""
    built = bearing(model, profile={"kind": "flat"})
    even = np.full((1, slices), 2e4 / (built.elements * np.sin(built.contact_angle)))
    lives, loads = reference_life(built, 1e5, even, even)
    assert np.sum(lives ** (-9 / 8)) ** (-8 / 9) == pytest.approx(1e6 * (1e5 / (0.73 * 2e4)) ** 4)
    assert loads == pytest.approx(2e4)


def test_a_thrust_rollers_contact_is_rated_no_higher_than_a_radial_rollers():
    """Lundberg and Palmgren's line contact carries B (1 - g)^(29/27) (1 + g)^(-1/4) (Dw / Dpw)^(2/9) times
    L^(7/9) Dw^(29/27) Z^(-1/4). ISO 281's radial fc of 84.2 at g = 0.1 gives B.

    A flat thrust roller keeps 0.85 of that, for its sliding. So Ca does hold the 0.73 that is undone.
    """
    t = 1.038 * (0.9 / 1.1) ** (143 / 108)
    b = 84.2 * (1 + t**4.5) ** (2 / 9) / (0.83 * 0.378 * 0.9 ** (29 / 27) * 1.1**-0.25 * 0.1 ** (2 / 9))
    built = bearing("81210", profile={"kind": "flat"})
    d, length = 1e3 * built.element_diameter, 1e3 * built.roller_length
    contact = b * (d / (1e3 * built.pitch_diameter)) ** (2 / 9) * length ** (7 / 9) * d ** (29 / 27)
    load = np.full((1, 1), 0.85 * contact * built.elements**-0.25)
    lives, _ = reference_life(built, built.kind.ratings(built)[0], load, 0 * load)
    assert lives ** (1 / 4) == pytest.approx(1e6 ** (1 / 4), rel=0.005)


def test_skfs_friction_of_a_self_aligning_bearing():
    model, duty = KINDS["self-aligning-ball"].friction, CatalogueDuty(1000, 0, 3000, 38.5, 0, None, 0)
    assert model.skf_variables(model.series["12"], duty) == pytest.approx((0.02017, 28.42), rel=5e-4)


@pytest.mark.parametrize(
    "name, preload, stiffness, lift_off",
    [("TBT", 1.359, 1.433, 5.657), ("QBC", 2, 2, 5.657), ("QBT", 1.57, 1.79, 8.485)],
)
def test_sets_follow_the_power_law(name, preload, stiffness, lift_off):
    """The angle grows a little with the load, which the law leaves out."""
    pair, own = rated("7214B DBA"), rated(f"7214B {name}A")
    assert own["operating_preload"] / pair["operating_preload"] == pytest.approx(preload, rel=0.005)
    assert own["axial_stiffness"] / pair["axial_stiffness"] == pytest.approx(stiffness, rel=0.01)
    assert own["lift_off_load"] / pair["operating_preload"] == pytest.approx(lift_off, rel=0.02)


def test_a_tandem_is_two_bearings_that_share_the_load():
    one, two = rated("7208B", 100.0, axial_load=2000), rated("7208B DT", 100.0, axial_load=4000)
    assert two["dynamic_capacity"] == pytest.approx(2**0.7 * one["dynamic_capacity"])
    assert two["max_element_load"] == pytest.approx(one["max_element_load"])
    assert two["element_l10_hours"] == pytest.approx(one["element_l10_hours"] / 2**0.9, rel=0.01)


def test_a_shim_presses_a_pair_as_far_as_its_preload_would():
    one = hb.share_load(bearing("7208B"), axial_load=500).position[2]
    pair = td.rate({"bearing": {"model": "7208B DB", "endplay": -2 * one}, "operation": {"speed": 0}})
    assert td.summary(pair)["operating_preload"] == pytest.approx(500, rel=1e-4)


@pytest.mark.parametrize(
    "model, rating",
    [
        ("1212", 31.2),
        ("3206", 30.5),
        ("QJ208", 56),
        ("NA4906", 25.5),
        ("29320", 465),
        ("81108", 43),
        ("23130", 883),
        ("NU1012", 39.5),
        ("7208CDB", 65),
    ],
)
def test_ratings_are_near_the_makers(model, rating):
    assert hb.dynamic_capacity(bearing(model)) == pytest.approx(rating * 1e3, rel=0.15)


def test_tight_grooves_earn_no_rating():
    usual = bearing("6208")
    tight = replace(usual, groove_radii=(0.505 * usual.element_diameter,) * 2)
    assert hb.dynamic_capacity(tight) == pytest.approx(hb.dynamic_capacity(usual))


def test_seals_leave_no_reference_speed_and_tapered_rings_have_their_own_tolerances():
    assert rated("6208-2RS", 100.0, radial_load=900)["reference_speed"] is None
    assert hb.interference_range("k5", 0.025, "tapered-roller") == pytest.approx((2e-6, 23e-6))


def test_a_hybrid_suffix_gives_ceramic_balls():
    duty = {"operation": {"speed": 0, "axial_load": 500}}
    densities = [
        state_of(td.load_scenario({"bearing": {"model": m}} | duty)).machine.mounts[0].bearing.element_density
        for m in ("7014CD/HCP4A", "HCB7014-C")
    ]
    assert densities == [3200, 3200]
