import json
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from internals import perfect
from scipy.io import wavfile
from typer.testing import CliRunner

import tribodyn as td
from tribodyn.cli import app
from tribodyn.diagnosis.sampling import sampled
from tribodyn.diagnosis.sensor import running_bearings
from tribodyn.io.recordings.read import read_recording

RIG = perfect("cwru-6205")


def damaged(on, scenario=RIG, width="0.3 mm"):
    return scenario.set("defects", [] if on == "none" else [{"on": on, "width": width, "depth": "0.1 mm"}])


def test_sampling_keeps_what_lies_below_the_band_and_nothing_above():
    time = np.arange(40_000) / 33_333
    kept, aliased = (
        sampled(np.sin(2 * np.pi * each * time), 33_333, 10_000, 0.1, 9000) for each in (3900, 5100)
    )
    assert kept == pytest.approx(np.sin(2 * np.pi * 3900 * (0.1 + np.arange(9000) / 1e4)), abs=2e-4)
    assert np.abs(aliased).max() < 1e-4


@pytest.mark.parametrize("on", ["none", "outer-race", "inner-race", "element"])
@pytest.mark.parametrize(
    "scenario, width, options",
    [
        (RIG, "0.3 mm", {"noise": 0.3}),
        (
            RIG.set({"dynamics.cage_slip": 0.01, "operation.speed": "3600 rpm"}),
            "0.6 mm",
            {"sample_rate": "20 kHz"},
        ),
        (td.load_scenario("nu206", {"sweep": None}), "0.5 mm", {"noise": 0.5}),
    ],
)
def test_every_simulated_fault_comes_back_as_itself(on, scenario, width, options):
    signal = td.waveform(damaged(on, scenario, width), duration=1.5, **options)
    # The simulation beside a diagnosis has tests of its own.
    given = scenario if on == "none" else scenario.set("rotor.mass", None)
    assert td.summary(td.compare(given, signal))["diagnosis"] == td.summary(signal)["label"] == on


@pytest.mark.parametrize("on", ["none", "inner-race"])
def test_a_real_bearings_noise_is_no_fault_and_hides_no_spall(on):
    rig = td.load_scenario("cwru-6205")
    signal = td.waveform(damaged(on, rig, "0.18 mm"), duration=2, sample_rate="48 kHz")
    values = signal["waveform"]["acceleration"].values
    bare = rig.set("rotor.mass", None)
    for record in (signal, list(values.reshape(20, -1)[::2])):
        found = td.summary(td.compare(bare, record, sample_rate=48e3))
        assert (found["diagnosis"], found["confidence"]) == (on, "clear")
    assert (abs(td.summary(signal)["kurtosis"] - 3) < 0.6) == (on == "none")


def test_the_kinks_far_under_a_real_bearings_noise_are_no_fault():
    rig = td.load_scenario("cwru-6205", {"operation.speed": "1312 rpm", "dynamics.seed": 5})
    signal = td.waveform(rig, duration=1.5)["waveform"]["acceleration"]
    for record in (signal, [signal[start : start + 2560] for start in range(0, 36_000, 3900)]):
        found = td.summary(td.compare(rig.set("rotor.mass", None), record))
        assert (found["diagnosis"], found["confidence"]) == ("none", "clear")


def test_nor_is_it_a_fault_under_slip_and_the_machines_other_noise():
    rig = td.load_scenario("cwru-6205", {"dynamics.cage_slip": 0.01})
    found = td.summary(td.compare(rig.set("rotor.mass", None), td.waveform(rig, duration=2, noise=1.4)))
    assert (found["diagnosis"], found["confidence"]) == ("none", "clear")


def test_noise_is_a_seeded_share_and_the_result_runs_again():
    def signal(result):
        return result["waveform"]["acceleration"].values

    clean, noisy, other = (
        td.waveform(damaged("outer-race"), duration="0.3 s", noise=noise, seed=seed)
        for noise, seed in ((0, 1), (0.3, 1), (0.3, 2))
    )
    assert (signal(noisy) - signal(clean)).std() == pytest.approx(0.3 * signal(clean).std(), rel=0.03)
    assert (signal(td.waveform(noisy)) == signal(noisy)).all() and (signal(other) != signal(noisy)).all()


@pytest.mark.parametrize("suffix", ["wav", "csv", "uff", "nc"])
def test_each_format_reads_back(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    made = td.waveform(damaged("outer-race"), path, sample_rate="12.8 kHz", duration=0.2)["waveform"]
    read = read_recording(path)
    assert read.values == pytest.approx(made["acceleration"].values, rel=1e-6, abs=1e-9)
    assert (read.sample_rate, read.units) == (pytest.approx(12_800), "m/s^2")


@pytest.mark.filterwarnings("error::scipy.io.wavfile.WavFileWarning")
def test_another_program_reads_a_wav_file_and_its_rescaled_copy_has_no_unit(tmp_path):
    made = td.waveform(RIG, tmp_path / "a.wav", duration=0.2)["waveform"]["acceleration"].values
    rate, values = wavfile.read(tmp_path / "a.wav")
    assert values == pytest.approx(made, rel=1e-6, abs=1e-9)
    assert (
        int.from_bytes((tmp_path / "a.wav").read_bytes()[4:8], "little") + 8
        == (tmp_path / "a.wav").stat().st_size
    )
    wavfile.write(tmp_path / "a.wav", rate, values / values.max())
    assert read_recording(tmp_path / "a.wav").units == "1"


def test_a_sweep_gives_labelled_files(tmp_path):
    (tmp_path / "s.toml").write_text(
        damaged("element").set("sweep", {"defects.0.on": ["outer-race", "inner-race"]}).to_toml()
    )
    options = ["-o", str(tmp_path / "a.wav"), "--duration", "1 s", "--noise", "0.3", "--sweep", "--json"]
    done = CliRunner().invoke(app, ["waveform", str(tmp_path / "s.toml"), *options])
    assert json.loads(done.stdout)["points"] == 2
    labels = pd.read_csv(tmp_path / "a-labels.csv")
    found = [
        td.summary(td.compare(RIG.set("rotor.mass", None), tmp_path / file))["diagnosis"]
        for file in labels["file"]
    ]
    assert found == labels["label"].tolist() == ["outer-race", "inner-race"]


@pytest.mark.parametrize(
    "options, words",
    [({"output": "a.mp3"}, ".wav, .csv"), ({"duration": "1 h"}, "limits"),
     ({"noise": -1}, "measurement.noise"),
     ({"sample_rate": "25600"}, "add the unit"), ({"sweep": True}, "is missing"),
     ({"output": "a.wav", "sample_rate": 1000.5}, "whole number")],
)  # fmt: skip
def test_bad_options_are_refused(options, words):
    with pytest.raises(td.InputError, match=words):
        td.waveform(RIG, **options)


def spalled(scenario, bearing, on):
    return scenario.set(f"bearings.{bearing}.defects", [{"on": on, "width": "0.6 mm", "depth": "0.1 mm"}])


def test_a_shafts_faulty_bearing_is_named_from_the_other_bearings_housing():
    counts = {"bearings.fan_end.elements": 9, "bearings.drive_end.elements": 8}
    motor = perfect("motor", counts | {"dynamics.cage_cycles": 20} | {"measurement.bearing": "drive_end"})
    signal = td.waveform(spalled(motor, "fan_end", "inner-race"), duration=1, noise=0.3)
    made, found = td.summary(signal), td.summary(td.compare(motor, signal))
    assert made["label"] == found["diagnosis"] == "inner-race"
    for summary in (made, found):
        assert (summary["faulty_bearing"], summary["sensor_bearing"]) == ("fan_end", "drive_end")
    assert found["simulated_fault_frequency"] == pytest.approx(found["measured_fault_frequency"], rel=1e-3)
    assert not any("too near" in warning for warning in found["warnings"])


def test_twin_bearings_cannot_be_told_apart_and_the_gears_teeth_are_known():
    gearbox = perfect("gearbox-shaft", {"sweep": None, "measurement.bearing": "output"})
    result = td.compare(gearbox, td.waveform(spalled(gearbox, "output", "inner-race"), duration=1, noise=0.3))
    found = td.summary(result)
    assert (found["diagnosis"], found["faulty_bearing"]) == ("inner-race", "output")
    assert found["confidence"] == "doubtful"
    assert any("bearing input lies too near" in warning for warning in found["warnings"])
    assert any("mesh of 37 teeth" in causes for causes in result["measured"]["peak_candidates"].values)


def sensor_bearing(scenario):
    return next(iter(running_bearings(scenario)))


def test_where_the_sensor_sits():
    motor = td.load_scenario("motor")
    assert sensor_bearing(motor) == "drive_end"  # The belt shortens its life.
    assert sensor_bearing(spalled(motor, "fan_end", "element")) == "fan_end"
    assert sensor_bearing(spalled(motor, "fan_end", "element").set("ehl.bearing", "drive_end")) == "drive_end"
    with pytest.raises(td.InputError, match="choose from fan_end, drive_end"):
        td.waveform(motor.set("measurement.bearing", "middle"))


@pytest.mark.parametrize("name, speed", [("cwru-6205", 113), ("cwru-6205", 60), ("truck-transmission", 400)])
def test_a_quiet_sound_bearing_is_none_without_its_simulation(name, speed):
    sound = perfect(name, {"operation.speed": speed, "defects": [], "sweep": None})
    still, slipping = (
        td.summary(td.compare(sound.set("rotor.mass", None), td.waveform(each, duration=1.5)))
        for each in (sound, sound.set("dynamics.cage_slip", 0.01))
    )
    assert still["diagnosis"] == slipping["diagnosis"] == "none"


@pytest.mark.parametrize("on", ["none", "outer-race"])
def test_without_a_unit_the_simulation_tells_a_slow_passage_from_a_spall(on):
    slow = RIG.set("operation.speed", 60)
    signal = td.waveform(damaged(on, slow), duration=2, noise=0.3)["waveform"]["acceleration"].values
    for record in (signal, np.split(signal, 20)):
        assert td.summary(td.compare(slow, record, sample_rate=25_600))["diagnosis"] == on


@pytest.mark.parametrize("pair", list(combinations(["outer-race", "inner-race", "element"], 2)))
def test_two_simulated_faults_are_both_named(pair):
    spalls = [{"on": on, "width": "0.4 mm", "depth": "0.1 mm"} for on in pair]
    signal = td.waveform(RIG.set({"defects": spalls, "dynamics.cage_slip": 0.005}), duration=2, noise=0.3)
    found = td.summary(td.compare(RIG.set("rotor.mass", None), signal))
    assert {found["diagnosis"], found["second_fault"]} == set(pair)


def test_the_sidebands_that_an_unbalance_gives_the_passage_are_no_fault():
    signal = td.waveform(RIG.set("rotor.unbalance", "5000 g mm"), duration=2, noise=0.1)
    assert td.summary(td.compare(RIG.set("rotor.mass", None), signal))["diagnosis"] == "none"


def test_sweep_takes_waveforms_too():
    grid = {"defects.0.on": ["outer-race", "element"]}
    swept = td.sweep(damaged("element").set("measurement.duration", 0.1), grid, of="waveform")
    assert swept["label"].values.tolist() == grid["defects.0.on"] and td.summary(swept)["points"] == 2


def warnings_of(result):
    return " ".join(td.summary(result)["warnings"])


FAST_ROLLERS = {
    "bearing": {"model": "NU207", "elements": 13, "diametral_clearance": "20 um"},
    "lubricant": {"model": "iso-vg-32"},
    "operation": {"speed": "11000 rpm", "radial_load": "700 N", "temperature": "85 degC"},
    "rotor": {"mass": "8 kg", "damping_ratio": 0.03},
}
HEAVY_ROTOR = {
    "bearing": {"model": "6310", "elements": 8},
    "lubricant": {"model": "iso-vg-68"},
    "operation": {"speed": "1480 rpm", "radial_load": "5 kN"},
    "rotor": {"mass": "45 kg", "damping_ratio": 0.04},
}


@pytest.mark.parametrize(
    "tables, on, width",
    [
        *((FAST_ROLLERS, on, "0.7 mm") for on in ("none", "outer-race", "inner-race", "element")),
        *((HEAVY_ROTOR, on, "0.2 mm") for on in ("none", "outer-race")),
        ("truck-transmission", "outer-race", "2 mm"),
    ],
    ids=lambda each: each if isinstance(each, str) else each["bearing"]["model"],
)
def test_a_narrow_load_zone_a_tiny_spall_and_slow_ringing_come_back_from_a_file(tmp_path, tables, on, width):
    sound = perfect(tables, {"sweep": None})
    made = td.waveform(damaged(on, sound, width), tmp_path / "a.wav", duration=1, noise=0.3)
    assert td.summary(td.compare(sound, tmp_path / "a.wav"))["diagnosis"] == on
    assert "hardly shows" not in warnings_of(made)


@pytest.mark.parametrize("on", ["inner-race", "element"])
def test_a_spall_under_an_undamped_resonance_and_noise_is_no_clear_none(on):
    truck = td.load_scenario("truck-transmission")
    result = td.compare(truck, td.waveform(damaged(on, truck, "2 mm"), duration=1, noise=2))
    assert td.summary(result)["confidence"] == "doubtful" and "the highest line is" in warnings_of(result)


def test_an_unbalance_that_carries_the_load_zone_round_is_no_clear_fault():
    rig = td.load_scenario("mfpt-rig", {"operation.speed": "800 rpm", "rotor.unbalance": "0.13 kg m"})
    signal = td.waveform(rig, duration=2, noise=0.3)
    assert td.summary(td.compare(rig, signal))["diagnosis"] == "none"
    assert td.summary(td.compare(rig.set("rotor.mass", None), signal))["confidence"] == "doubtful"


def test_a_signal_that_does_not_show_its_label_says_why():
    spall = {"on": "outer-race", "width": "0.3 mm", "depth": "0.1 mm"}
    sideways = RIG.set({"operation.lateral_load": "-5 kN", "defects": [spall | {"angle": "90 deg"}]})
    assert 'give it the angle "-84 deg"' in warnings_of(td.waveform(sideways, duration=0.5))
    drowned = td.waveform(damaged("element"), duration=0.5, sweep={"measurement.noise": [0.3, 10]})
    assert "lost in the noise" in warnings_of(drowned)
    assert "at 1 of 2 points: measurement.noise = 10" in warnings_of(drowned)
    assert "cannot be diagnosed" in warnings_of(td.waveform(damaged("element"), duration=0.1))
    assert "would not resolve" in warnings_of(td.waveform("truck-transmission", duration=0.3))


def test_with_neither_a_unit_nor_a_rotor_a_quiet_machines_kinks_are_no_clear_fault():
    turning = RIG.set({"operation.speed": 0, "operation.outer_speed": "1370 rpm"})
    values = td.waveform(turning, duration=1.5)["waveform"]["acceleration"].values
    result = td.compare(turning.set("rotor.mass", None), values, sample_rate=25_600)
    assert td.summary(result)["confidence"] == "doubtful" and "only the level" in warnings_of(result)
