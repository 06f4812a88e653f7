"""Field recordings on which a clear answer would be wrong."""

import numpy as np
import pytest
import xarray as xr
from scipy.io import wavfile
from scipy.signal import iirpeak, lfilter
from studies.signals import BARE, RATE, SHAFT, diagnosed, machine, speed, strikes
from survey_rigs import surveyed

import tribodyn as td
from tribodyn.io.recordings.speed import SpeedChannel

HERTZ = speed(3)
ANGLE, TIME = 2 * np.pi * np.cumsum(HERTZ) / RATE, np.arange(HERTZ.size) / RATE


def in_si(values):
    return xr.DataArray(values, {"time": TIME[: values.size]}, attrs={"units": "m/s^2"})


def as_snapshots(values):
    return [in_si(each) for each in np.split(values, 30)[::3]]


@pytest.mark.parametrize("stated", [1 / 1.5, 1 / 1.2, 1.03, 1.2, 1.5])
@pytest.mark.parametrize("order, zone", [(3.585, 0), (5.415, 1)])
def test_a_wrong_speed_is_named_among_a_crowd_of_lines(stated, order, zone):
    """The races' rates are as 1 to 1.51, and a motor's speeds with six and four poles as 1 to 1.5."""
    crowd = sum(0.05 * np.sin(2 * np.pi * each * TIME) for each in np.geomspace(130, 390, 45))
    signal = machine(HERTZ) + crowd + strikes(HERTZ, order, 1, zone)
    found = diagnosed(signal, BARE.set("operation.speed", 2 * np.pi * SHAFT * stated))
    assert found["confidence"] == "doubtful" and "harmonics of 1797 rpm" in found["said"]


def test_a_weaker_neighbours_harmonics_are_no_rival():
    signal = machine(HERTZ) + 0.5 * machine(1.37 * HERTZ, 1) + strikes(HERTZ, 3.585)
    assert diagnosed(signal)["is"] == ("outer-race", "clear")


@pytest.mark.parametrize("cut", [in_si, as_snapshots])
@pytest.mark.parametrize("size, confidence", [(1.0, "doubtful"), (0.03, "clear")])
def test_loud_harmonics_of_one_race_are_no_clear_none(cut, size, confidence):
    series = sum(np.sin(3.585 * k * ANGLE + k**2) / k**0.5 for k in range(1, 7))
    assert diagnosed(cut(5 * machine(HERTZ) + size * series))["is"] == ("none", confidence)


def test_noise_that_swells_at_a_races_rate_is_no_clear_none():
    hiss = np.random.default_rng(1).normal(size=TIME.size)
    found = diagnosed(machine(HERTZ) + 0.3 * hiss * np.sqrt(1 + 0.6 * np.cos(5.415 * ANGLE)))
    assert found["is"] == ("none", "doubtful") and "line at the inner-race rate" in found["said"]


def test_strikes_that_rule_a_quiet_record_are_no_clear_none():
    found = diagnosed(in_si(0.03 * (machine(HERTZ) + strikes(HERTZ, 3.585, 2))))
    assert (found["is"], found["runner_up"]) == (("none", "doubtful"), "outer-race")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", ["resonances", "drift", "hum"])
def test_a_machine_at_rest_is_no_clear_none(kind, seed):
    noise, other = np.random.default_rng(seed).normal(size=(2, TIME.size))
    values = {
        "resonances": sum(10 * lfilter(*iirpeak(each, 25, RATE), other) for each in (215, 640, 1500, 3100)),
        "drift": 0.1 * np.cumsum(other),
        "hum": sum(5 / k * np.sin(2 * np.pi * (49.88 + seed / 40) * k * TIME + k**2) for k in range(1, 30)),
    }[kind]
    found = diagnosed(noise + values)
    assert found["is"] == ("none", "doubtful") and "nothing shows that the shaft turns" in found["said"]


def test_a_tachometer_does_not_vouch_for_an_unplugged_sensor():
    def record(values):
        return xr.Dataset({"a": ("n", values), "rpm": ("n", 60 * HERTZ + np.sin(TIME))})

    assert "unplugged" in diagnosed(record(np.random.default_rng(0).normal(size=TIME.size)))["said"]
    assert diagnosed(record(machine(HERTZ)))["is"] == ("none", "clear")


def trend(*sizes):
    return [machine(speed(1), seed) + strikes(speed(1), 3.585, size) for seed, size in enumerate(sizes)]


def test_a_fault_that_has_just_vanished_leaves_a_doubt_but_an_old_one_does_not():
    found = diagnosed(trend(0, 1, 0))
    assert found["is"] == ("none", "doubtful") and "shows a clear outer-race fault" in found["said"]
    assert diagnosed(trend(0, 1, 0, 0, 0, 0, 0, 0))["is"] == ("none", "clear")


def test_a_level_far_below_the_first_recordings_is_no_clear_none():
    first, last = trend(0, 0)
    found = diagnosed([first, last / 100])
    assert found["is"] == ("none", "doubtful") and "only 0.01 times" in found["said"]


@pytest.mark.parametrize(
    "given, taken",
    [
        ("1 10 11 2 9", "1 2 9 10 11"),
        ("10 11 1 2 9", "1 2 9 10 11"),
        ("11 12 2 1", "11 12 2 1"),  # This is no shell's order, so it is meant.
        ("9 2 1", "9 2 1"),
        ("0.25 0.5 1", "0.25 0.5 1"),
    ],
)
def test_numbered_files_in_a_shells_order_are_taken_by_their_numbers(tmp_path, given, taken):
    files = [tmp_path / f"rec{number}.wav" for number in given.split()]
    for file in files:
        wavfile.write(file, RATE, machine(speed(0.4)))
    result = td.compare(BARE, files)
    assert result["trend"]["file"].values.tolist() == [f"rec{number}.wav" for number in taken.split()]


@pytest.mark.parametrize("order", [3.585 / 5, 3.585 / 7, 5.415 / 11, 4.714 / 6])
def test_a_slow_knock_is_not_the_fault_that_one_of_its_harmonics_meets(order):
    found = diagnosed(machine(HERTZ) + strikes(HERTZ, order, 3))
    assert found["is"] == ("none", "doubtful")
    assert (
        diagnosed(machine(HERTZ) + strikes(HERTZ, 0.31, 2) + strikes(HERTZ, 3.585))["is"][0] == "outer-race"
    )


@pytest.mark.parametrize("last", [1.0, 1.8])
@pytest.mark.parametrize("width, places", [(1, [0.8, 7.85, 8.3, 20.15, 40.5, 40.9]), (25, [0.6, 7.8, 30.2])])
def test_spikes_on_a_tachometer_leave_its_turns_alone(last, width, places):
    turns = np.cumsum(speed(3, 1, last)) / RATE
    pulses = 1.0 * (turns % 1 < 0.06)
    for start in np.searchsorted(turns, places):
        pulses[start : start + width] = 1
    found = SpeedChannel("tacho", "", TIME, pulses).turns(1, SHAFT)
    assert np.ptp(np.interp(found.time, TIME, turns) - found.turns) < 0.01 and found.turns[-1] > turns[-1] - 4


def test_an_element_whose_rate_is_a_multiple_of_the_cages_is_no_slow_knock():
    assert surveyed(2111)[0][2].startswith("right")
