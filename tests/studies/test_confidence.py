"""How sure a diagnosis is, at changing speeds, from fault orders, and along a trend."""

from importlib import import_module

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from scipy.io import savemat, wavfile
from scipy.signal import butter, sosfilt
from studies.signals import BARE, ORDERS, RATE, SHAFT, diagnosed, machine, speed, strikes

import tribodyn as td
from tribodyn.diagnosis.doubts import rivals
from tribodyn.diagnosis.families import Evidence, Spectra
from tribodyn.diagnosis.level import at_its_level
from tribodyn.diagnosis.rates import Rates
from tribodyn.diagnosis.soundness import among_tones
from tribodyn.diagnosis.verdict import Verdict


@pytest.mark.parametrize(
    "fault, order, zone, size, seconds",
    [("outer-race", 3.585, 0, 1, 1), ("inner-race", 5.415, 1, 1, 2), ("element", 4.714, 0.398, 1, 3),
     ("cage", 0.398, 0, 1, 1), ("cage", 0.398, 0, 0.3, 5)],
)  # fmt: skip
def test_what_a_fault_must_produce_is_clear(fault, order, zone, size, seconds):
    hertz = speed(seconds)
    found = diagnosed(machine(hertz) + strikes(hertz, order, size, zone))
    assert (found["is"], found["runner_up"], found["warnings"]) == ((fault, "clear"), None, [])
    assert found["measured_fault_order"] == pytest.approx(order, rel=2e-3)


@pytest.mark.parametrize(
    "order, changes, fault, words",
    [
        (5.415, {}, "inner-race", "no sidebands"),
        (
            3.0,
            {"bearing.elements": 8, "bearing.element_diameter": "9.4 mm"},
            "outer-race",
            "3 times the shaft",
        ),
        (4.0, {}, "none", "order 4.00, which are locked"),
        (3.43, {}, "outer-race", "more than ordinary slip"),
        (6.4, {}, "none", "order 6.40, which fit no part"),
        (3.585, {"bearing.model": "6206"}, "outer-race", "number of elements is a guess"),
        (3.585, {"measurement.mains_frequency": "53.7 Hz"}, "outer-race", "mains"),
    ],
)
def test_doubts_are_named(order, changes, fault, words):
    found = diagnosed(machine(speed(2)) + strikes(speed(2), order), BARE.set(changes))
    assert found["is"] == (fault, "doubtful") and words in found["said"]
    assert fault == "none" or f'The runner-up is "{found["runner_up"]}"' in found["said"]


@pytest.mark.parametrize("seconds", [2, 20])
def test_a_longer_record_of_a_quiet_machine_is_no_less_sure(seconds):
    hertz = speed(seconds, 0.995, 1.005)
    noise = np.random.default_rng(0).normal(0, 0.1, hertz.size)
    signal = strikes(hertz, 3.585) + noise + 0.1 * np.sin(2 * np.pi * np.cumsum(hertz) / RATE)
    assert diagnosed(signal)["is"] == ("outer-race", "clear")


@pytest.mark.parametrize("seed", range(2))
def test_a_few_large_shocks_do_not_hide_an_elements_bursts(seed):
    random, hertz = np.random.default_rng(seed), speed(6)
    # At each entry to the load zone the ball has turned anew, so the strikes start at another phase.
    turns = np.cumsum(hertz) / RATE
    entry = (0.398 * turns + 0.5).astype(int)
    since = (4.714 * turns + random.random(entry[-1] + 1)[entry]) % 1 / (4.714 * SHAFT)
    level = np.exp(-900 * since) * np.maximum(np.cos(2 * np.pi * 0.398 * turns), 0)
    shocks = np.bincount(random.integers(hertz.size, size=20), minlength=hertz.size)
    level += 5 * np.convolve(shocks, np.exp(-900 * np.arange(100) / RATE))[: hertz.size]
    assert diagnosed(machine(hertz, seed) + level * random.normal(size=hertz.size))["diagnosis"] == "element"


def test_none_is_doubtful_where_a_races_harmonic_rules_the_spectrum():
    hertz = speed(2)
    found = diagnosed(machine(hertz) + np.sin(2 * np.pi * 2 * 3.585 * np.cumsum(hertz) / RATE))
    assert found["is"] == ("none", "doubtful") and "2 outer race" in found["said"]


def test_a_loud_gear_in_step_with_the_shaft_is_no_harmonic_of_a_race():
    hertz = speed(2)  # Its 27 teeth lie within the slip of the inner race's fifth harmonic.
    found = diagnosed(machine(hertz) + np.sin(2 * np.pi * 27 * np.cumsum(hertz) / RATE))
    assert found["is"] == ("none", "clear")


def test_strikes_that_ring_like_the_healthy_simulations_form_errors_are_still_a_fault():
    hertz = speed(2)
    values = 5 * (machine(hertz) + strikes(hertz, 3.585, 0.7))
    signal = xr.DataArray(values, {"time": np.arange(values.size) / RATE}, attrs={"units": "m/s^2"})
    assert diagnosed(signal, "cwru-6205")["diagnosis"] == "outer-race"


def test_a_second_fault_keeps_to_the_first_ones_cage():
    hertz = speed(3)
    found = diagnosed(machine(hertz) + strikes(hertz, 3.585) + strikes(hertz, 5.28, 0.4, 1, ringing=5000))
    assert (found["diagnosis"], found["second_fault"]) == ("outer-race", None)


def test_a_designations_guess_of_the_elements_matters_only_where_something_strikes():
    hertz, guessed = speed(2), BARE.set("bearing.model", "6206")
    assert diagnosed(machine(hertz), guessed)["is"] == ("none", "clear")
    assert diagnosed(machine(hertz) + strikes(hertz, 3.17, 0.3), guessed)["is"] == ("none", "doubtful")


@pytest.mark.parametrize("pieces", [1, 20])
def test_a_quiet_machines_spall_is_not_its_elements_passage(pieces):
    hertz = speed(2)
    values = (
        machine(hertz) + strikes(hertz, 3.585) + 0.2 * np.sin(2 * np.pi * 3.585 * np.cumsum(hertz) / RATE)
    )
    values += np.sin(2 * np.pi * 11 * np.cumsum(hertz) / RATE)
    time = np.arange(values.size // pieces) / RATE
    records = [
        xr.DataArray(each, {"time": time}, attrs={"units": "m/s^2"}) for each in np.split(values, pieces)
    ]
    assert diagnosed(records[::2])["diagnosis"] == "outer-race"


def test_a_ball_that_strikes_one_race_harder_is_no_clear_cage_fault():
    hertz, orders = speed(3), BARE.set({"measurement.orders": ORDERS})
    harder = np.where((4.714 * np.cumsum(hertz) / RATE).astype(int) % 2, 1, 0.1)
    signal = machine(hertz) + harder * strikes(hertz, 4.714, 2, 0.398)
    assert diagnosed(signal, orders)["is"] != ("cage", "clear")
    loaded = (0.398 * np.cumsum(hertz) / RATE) % 1 < 0.25  # A narrow load zone makes a comb of the cage's.
    found = diagnosed(machine(hertz) + loaded * harder * strikes(hertz, 4.714, 2), orders)
    assert (found["is"], found["runner_up"]) == (("element", "doubtful"), "cage")


@pytest.mark.parametrize("seed", range(6))
def test_snapshots_of_a_machine_at_rest_are_no_clear_none(seed):
    random, time = np.random.default_rng(seed), np.arange(2 * RATE) / RATE
    mains = (50, 60)[seed % 2] * random.uniform(0.9995, 1.0005)
    hum = sum(np.sin(2 * np.pi * k * mains * time + k**2) / k for k in range(1, 40, 1 + seed % 3))
    noise = sosfilt(butter(1, 500, fs=RATE, output="sos"), random.normal(size=time.size))
    found = diagnosed(
        np.split(noise + 3**seed / 30 * hum, 20)[::2], BARE.set("operation.speed", 100 + 40 * seed)
    )
    assert found["is"] == ("none", "doubtful")


def test_slight_strikes_beside_a_gears_tone_are_no_clear_none_in_snapshots():
    tone = 0.15 * np.sin(2 * np.pi * 83 * SHAFT * np.arange(RATE // 10) / RATE)
    assert diagnosed([each + tone for each in snapshots(10, size=0.2)])["confidence"] == "doubtful"


AXIS = np.arange(6000.0)
RATES = Rates(30.0, {"outer-race": 107.0, "inner-race": 163.0, "element": 133.0, "cage": 12.0}, 0.02)


def comb(*rates):
    """A plain and a whitened envelope spectrum, with four harmonics of each rate."""
    heights = np.full((2, AXIS.size), 0.01)
    heights[:, np.outer(rates, range(1, 5))] = 0.4
    return Spectra(AXIS, heights, np.array([False, True]), 30.0, 1.0)


def family(rate, height=0.4, convincing=True):
    return Evidence(rate, 4, 19.0, height, 0, convincing, True)


@pytest.mark.parametrize(
    "impacts, own, other, others, brief, fault, doubts",
    [
        (3.8, 8, 133, 0, False, "inner-race", 0),
        (3.5, 8, 133, 0, False, "inner-race", 1),  # A sound bearing's load zone can do as much.
        (3.5, 4, 0, 0, False, "inner-race", 1),  # No other part's rate shows.
        (3.5, 4, 163, 0, False, "inner-race", 1),  # Another part shares its rate.
        (3.5, 4, 133, 0, False, None, 0),
        (3.5, 1, 0, 0, False, None, 1),
        (3.8, 1, 133, 0, False, None, 1),
        (9.0, 1, 133, 0, False, "inner-race", 1),  # Something else strikes.
        (3.5, 1, 133, 9, False, "element", 1),
        (3.2, 1, 0, 0, True, None, 0),
        (3.5, 1, 133, 0, True, None, 0),
        (3.5, 4, 133, 0, True, None, 1),
    ],
)
def test_slight_impacts_are_told_from_tones_that_beat(impacts, own, other, others, brief, fault, doubts):
    evidence = {"inner-race": family(163), "element": family(other) if other else Evidence()}
    in_step = {"inner-race": own, "element": others}
    found = among_tones(Verdict("inner-race", evidence), in_step, impacts, comb(163), 30.0, brief)
    assert (found.fault, len(found.doubts)) == (fault, doubts)


@pytest.mark.parametrize("strikes, doubts", [(0.05, 1), (0.5, 0)])
def test_a_loud_machines_kinks_are_no_clear_spall(strikes, doubts):
    verdict = Verdict("outer-race", {"outer-race": family(107)})
    assert len(at_its_level(verdict, AXIS, np.full(AXIS.size, 0.02), strikes, RATES, True).doubts) == doubts


@pytest.mark.parametrize("height, doubts", [(0.3, 1), (0.1, 0)])
def test_a_deeper_family_is_a_rival_even_if_it_does_not_convince(height, doubts):
    evidence = {"element": family(133, 0.15), "inner-race": family(163, height, False), "cage": Evidence()}
    assert len(rivals("element", evidence, comb(133, 163), RATES)) == doubts


@pytest.mark.parametrize("height, doubts", [(0.39, 1), (0.31, 0)])
def test_a_cages_single_strike_has_no_harmonic_far_above_its_first(height, doubts):
    evidence = {"cage": family(12, 0.3), "element": family(133, height, False)}
    assert len(rivals("cage", evidence, comb(12, 133), RATES)) == doubts


@pytest.mark.parametrize("loggers_noise", [1e-4, 4e-3])
def test_none_is_doubtful_if_a_filter_has_taken_the_ringing_out(loggers_noise):
    hertz, low_pass = speed(2), butter(8, 1000, fs=RATE, output="sos")
    values = sosfilt(low_pass, machine(hertz) + strikes(hertz, 3.585, 0.2))
    found = diagnosed(values + np.random.default_rng(1).normal(0, loggers_noise, hertz.size))
    assert found["is"] == ("none", "doubtful") and "low-pass filter" in found["said"]


def test_two_faults_are_both_named():
    hertz = speed(3)
    found = diagnosed(machine(hertz) + strikes(hertz, 3.585) + strikes(hertz, 5.415, 1, 1, ringing=5000))
    assert {found["diagnosis"], found["second_fault"]} == {"outer-race", "inner-race"}


@pytest.mark.parametrize("rate", [6_400, 11_500, 20_000, 25_600])
def test_a_wrong_sample_rate_is_never_clear(rate):
    found = diagnosed(machine(speed(2)) + strikes(speed(2), 3.585), rate=rate)
    assert found["confidence"] == "doubtful" and "sample rate" in found["said"]


@pytest.mark.parametrize("seed", range(8))
def test_noise_and_a_drifting_shaft_are_no_fault(seed):
    assert diagnosed(machine(speed(1 + seed / 2, 1, 1 + seed / 300), seed))["is"] == ("none", "clear")


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_noise_shows_no_drift_even_after_silence():
    noise = np.random.default_rng(0).normal(size=3 * RATE)
    for signal in (noise, noise * (np.arange(noise.size) > RATE)):
        found = diagnosed(signal)
        assert (found["diagnosis"], found["speed_change"]) == ("none", None)


def test_a_drift_is_followed_from_the_signal():
    hertz = speed(5, 0.99, 1.01)
    found = diagnosed(machine(hertz) + strikes(hertz, 3.585, 0.15))
    assert (found["diagnosis"], found["speed_change"]) == ("outer-race", pytest.approx(0.02, abs=0.003))


@pytest.mark.parametrize("source", ["rpm", "hertz", "pulses", "teeth", "lost pulse", "ramp"])
def test_a_run_up_is_tracked(tmp_path, source):
    hertz = speed(1.5, 0.6, 1.4)
    turns = np.cumsum(hertz) / RATE
    named = {"measurement.speed_channel": "tacho"}
    channels, changes = {
        "rpm": ({"rpm": 60 * hertz[::10]}, {}),
        "hertz": ({"tacho": hertz}, named),
        "pulses": ({"tacho": -5.0 * (turns % 1 < 0.05)}, named),
        "teeth": ({"tacho": np.sin(2 * np.pi * 17 * turns)}, named | {"measurement.pulses_per_turn": 17}),
        "lost pulse": ({"tacho": 1.0 * (turns % 1 < 0.1) * (turns // 1 != 20)}, named),
        "ramp": ({}, {"operation.speed": 2 * np.pi * hertz[0], "operation.end_speed": 2 * np.pi * hertz[-1]}),
    }[source]
    savemat(tmp_path / "a.mat", {"housing": machine(hertz) + strikes(hertz, 3.585), **channels})
    result = td.compare(BARE.set(changes), tmp_path / "a.mat", sample_rate=RATE)
    for found in map(td.summary, (result, td.compare(result, tmp_path / "a.mat"))):
        assert (found["diagnosis"], found["confidence"]) == ("outer-race", "clear")
        assert found["measured_fault_order"] == pytest.approx(3.585, rel=2e-3)


@pytest.mark.parametrize(
    "tables",
    [
        {"measurement": {"orders": ORDERS}},
        {"measurement": {"orders": {"outer_race": 3.585, "inner_race": 5.415, "element": 4.714}}},
        {"measurement": {"orders": {"outer_race": 3.585, "inner_race": 5.415}}},
        {"measurement": {"orders": ORDERS}, "bearing": {"model": "6305"}},
        {"bearing": {"type": "cylindrical-roller", "elements": 9, "element_diameter": 0.00794,
                     "pitch_diameter": 0.03904}},
    ],
)  # fmt: skip
def test_nothing_is_demanded_that_the_diagnosis_does_not_use(tables):
    signal = machine(speed(2)) + strikes(speed(2), 4.714, zone=0.398)
    assert diagnosed(signal, tables | {"operation": {"speed": "1797 rpm"}})["is"] == ("element", "clear")


def test_spin_and_element_exclude_each_other():
    with pytest.raises(td.InputError, match="twice spin"):
        diagnosed(machine(speed(1)), BARE.set("measurement.orders", ORDERS | {"element": 4.714}))


def test_a_trend_rises_with_the_fault_and_takes_the_first_as_healthy(tmp_path):
    hertz = speed(1.5)
    signals = [
        machine(hertz, seed) + strikes(hertz, 3.585, size) for seed, size in enumerate((0, 0, 0.4, 1.5))
    ]
    result = td.compare(BARE, signals, sample_rate=RATE)
    td.save(result, tmp_path / "trend.nc")
    trend = xr.open_dataset(tmp_path / "trend.nc", group="trend").load()
    assert trend["diagnosis"].values.tolist() == ["none", "none", "outer-race", "outer-race"]
    assert trend["signal_rms"].values == pytest.approx([each.std() for each in signals])
    struck = [0, 0, *(strikes(hertz, 3.585, size).std() for size in (0.4, 1.5))]
    assert trend["fault_indicator"].sel(fault="outer-race").values == pytest.approx(
        struck, rel=0.25, abs=0.02
    )
    assert trend["kurtosis"][-1] > 2 * trend["kurtosis"][0] and td.summary(result)["first_detection"] == 3
    assert len(td.plot.measured_trend(result, ax=Figure().subplots()).lines) == 4
    unchanged = diagnosed([signals[2], machine(hertz, 9) + strikes(hertz, 3.585, 0.4)])
    assert (unchanged["is"], unchanged["runner_up"]) == (("none", "doubtful"), "outer-race")


def test_an_element_in_a_narrow_load_zone_is_not_taken_for_the_cage():
    hertz, orders = speed(3), BARE.set({"measurement.orders": ORDERS | {"spin": 6 * 0.398}})
    loaded = (0.398 * np.cumsum(hertz) / RATE) % 1 < 2 / 12  # It strikes twice in a turn of the cage.
    assert diagnosed(machine(hertz) + loaded * strikes(hertz, 12 * 0.398, 2), orders)["is"][0] == "element"
    once = diagnosed(machine(hertz) + strikes(hertz, 0.398, 2), orders)
    assert (once["is"], once["runner_up"]) == (("cage", "doubtful"), "element")


def test_a_weak_second_strike_in_a_turn_of_the_cage_is_an_elements():
    hertz, orders = speed(3), BARE.set({"measurement.orders": ORDERS | {"spin": 6 * 0.398}})
    place = (12 * 0.398 * np.cumsum(hertz) / RATE).astype(int) % 12
    signal = machine(hertz) + np.select([place == 0, place == 1], [1, 0.4]) * strikes(hertz, 12 * 0.398, 2)
    found = diagnosed(signal, orders)
    assert (found["is"], found["runner_up"]) == (("element", "doubtful"), "cage")
    assert "rpm" not in found["said"]


@pytest.mark.parametrize("size, confidence", [(0.05, "doubtful"), (15, "clear")])
def test_strikes_as_soft_as_a_sound_bearings_are_doubtful(size, confidence):
    hertz = speed(2)
    values = size * (machine(hertz) + strikes(hertz, 5.415, 2, 1))
    signal = xr.DataArray(values, {"time": np.arange(hertz.size) / RATE}, attrs={"units": "m/s^2"})
    assert diagnosed(signal)["is"] == ("inner-race", confidence)


def test_a_faint_first_harmonic_does_not_make_soft_strikes_the_passage():
    hertz, random = speed(2), np.random.default_rng(0)
    # Slip smears the ringing's harmonics, which leaves the first as the only line.
    ringing = np.abs(strikes(hertz, 3.585)) * random.normal(size=hertz.size)
    angle = 2 * np.pi * np.cumsum(hertz) / RATE
    values = 0.4 * (ringing + machine(hertz) + np.sin(angle) + 0.03 * np.sin(3.585 * angle))
    signal = xr.DataArray(values, {"time": np.arange(hertz.size) / RATE}, attrs={"units": "m/s^2"})
    assert diagnosed(signal)["diagnosis"] == "outer-race"


def test_none_needs_a_shaft_that_turns():
    time, noise = np.arange(2 * RATE) / RATE, np.random.default_rng(0).normal(size=2 * RATE)
    hum = sum(np.sin(2 * np.pi * 60 * k * time) / k for k in range(1, 9))
    for signal in (noise, noise + hum):
        found = diagnosed(signal)
        assert found["is"] == ("none", "doubtful") and "nothing shows that the shaft turns" in found["said"]


def test_none_is_doubtful_beside_impacts_or_clipping_but_not_beside_a_soft_knock():
    hertz = speed(1.5)
    sound = machine(hertz)
    assert diagnosed(sound + strikes(hertz, 2, 0.3))["is"] == ("none", "clear")
    for signal, words in (
        (sound + strikes(speed(1.5, 0.5, 1.5), 2.2, 3), "impacts"),
        (sound.clip(-1, 0.25), "clipping"),
    ):
        found = diagnosed(signal)
        assert found["is"] == ("none", "doubtful") and words in found["said"]


def test_a_level_far_above_the_first_recordings_is_no_clear_none():
    found = diagnosed([gain * machine(speed(0.5), seed) for seed, gain in enumerate((1, 1.2, 5, 25))])
    assert (found["is"], found["first_detection"]) == (
        ("none", "doubtful"),
        3,
    ) and "times the first" in found["said"]


@pytest.mark.parametrize("size, fault", [(0, "none"), (1, "outer-race")])
def test_a_loggers_wild_samples_are_counted_and_are_no_cage_fault(size, fault):
    signal = machine(speed(2)) + strikes(speed(2), 3.585, size)
    signal[::1073] = np.random.default_rng(1).choice([-40, 25], 24)
    found = diagnosed(signal)
    assert (found["is"], found["wild_samples"]) == ((fault, "clear"), 24)


def test_a_planets_fault_shows_on_its_mesh_tone():
    time = np.arange(40_000) / 2000
    swell = 1 + 0.03 * np.cos(2 * np.pi * 8.3 * time) + 0.02 * np.cos(2 * np.pi * 16.6 * time)
    signal = swell * np.sin(2 * np.pi * 700 * time) + np.random.default_rng(0).normal(0, 0.2, time.size)
    planet = {"measurement": {"orders": {"outer_race": 8.3, "inner_race": 11.2, "cage": 1.3}}}
    found = diagnosed(signal, planet | {"operation": {"speed": "60 rpm"}}, 2000)
    assert (found["diagnosis"], found["measured_fault_frequency"]) == (
        "outer-race",
        pytest.approx(8.3, rel=2e-3),
    )


def test_a_tachometer_may_have_its_own_file_and_rate(tmp_path):
    hertz = speed(1.5, 0.6, 1.4)
    pulses = (np.cumsum(hertz) / RATE % 1 < 0.1)[::2]
    wavfile.write(tmp_path / "tacho.wav", RATE // 2, pulses.astype(np.float32))
    tracked = BARE.set("measurement.speed_file", str(tmp_path / "tacho.wav"))
    found = diagnosed(machine(hertz) + strikes(hertz, 3.585), tracked)
    assert (found["is"], found["measured_fault_order"]) == (
        ("outer-race", "clear"),
        pytest.approx(3.585, rel=2e-3),
    )


def snapshots(count, order=3.585, zone=0.0, size=1.0):
    """Of 0.1 s each, at random times."""
    random, hertz = np.random.default_rng(count), speed(2)
    whole = machine(hertz) - machine(0 * hertz) + strikes(hertz, order, size, zone)
    starts = random.integers(whole.size - RATE // 10, size=count)
    return [whole[start : start + RATE // 10] + random.normal(0, 0.1, RATE // 10) for start in starts]


@pytest.mark.parametrize(
    "fault, order, zone",
    [("none", 1, 0), ("outer-race", 3.585, 0), ("inner-race", 5.415, 1), ("element", 4.714, 0.398)],
)
def test_snapshots_are_one_pool_and_so_are_a_files_segments(fault, order, zone):
    parts = snapshots(10, order, zone, size=float(fault != "none"))
    time = (7.3 * np.arange(10)[:, None] + np.arange(RATE // 10) / RATE).ravel()
    for found in map(diagnosed, (parts, xr.DataArray(np.concatenate(parts), {"time": time}))):
        assert found["is"] == (fault, "clear") and "first_detection" not in found
        assert fault == "none" or found["measured_fault_order"] == pytest.approx(order, rel=0.005)


def test_snapshots_at_different_speeds_are_pooled_by_order():
    parts = []
    for seed, share in enumerate(np.linspace(0.85, 1.15, 10)):
        hertz = speed(0.1, share, share)
        parts.append(
            xr.Dataset({"a": ("n", machine(hertz, seed) + strikes(hertz, 3.585)), "rpm": 60 * hertz[0]})
        )
    found = diagnosed(parts)
    assert (found["is"], found["measured_fault_order"]) == (
        ("outer-race", "clear"),
        pytest.approx(3.585, rel=0.005),
    )


def test_many_snapshots_make_a_trend_with_the_first_sign():
    parts = snapshots(24, size=0) + snapshots(19)
    result = td.compare(BARE, parts, sample_rate=RATE)
    first, trend = td.summary(result)["first_detection"], result["trend"]
    assert 25 <= first <= 29
    assert trend["diagnosis"].values.tolist() == ["none"] * (first - 1) + ["outer-race"] * (44 - first)
    assert trend["signal_rms"].values == pytest.approx([each.std() for each in parts])
    with pytest.raises(td.InputError, match="more snapshots"):
        td.compare(BARE, parts[:2], sample_rate=RATE)


@pytest.mark.parametrize("size", [0.1, 0.16])
def test_strikes_under_noise_are_not_taken_for_tones_that_beat(size):
    assert diagnosed(machine(speed(3)) + strikes(speed(3), 3.585, size))["diagnosis"] == "outer-race"


@pytest.mark.parametrize("spacing, confidence", [(3.585 * 15, "clear"), (44, "doubtful"), (50, "doubtful")])
def test_snapshots_show_the_turning_by_a_comb_of_faint_tones_at_the_bearings_rate(spacing, confidence):
    random, time = np.random.default_rng(4), np.arange(2 * RATE) / RATE
    tones = sum(np.sin(2 * np.pi * k * spacing * time + random.uniform(0, 7)) for k in range(12, 70))
    pieces = (0.07 * tones + random.normal(size=time.size)).reshape(20, -1)[::2]
    assert diagnosed(list(pieces), BARE.set("operation.speed", "900 rpm"))["is"] == ("none", confidence)


def test_each_bearing_of_a_train_is_tried_at_its_own_speed(monkeypatch):
    monkeypatch.setattr(import_module("tribodyn.studies.compare"), "can_simulate", lambda scenario: False)
    monkeypatch.setattr("tribodyn.diagnosis.series.healthy_signal", lambda scenario: None)
    train = td.load_scenario("transmission", {"bearings.counter_rear.model": "30309"})
    train = train.set({f"bearings.{name}.elements": each.elements for name, each in train.bearings.items()})
    hertz, time = np.full(2 * RATE, 50.0), np.arange(2 * RATE) / RATE
    whine = (1 + 0.2 * np.sin(2 * np.pi * 50 * time) + 0.1 * np.sin(2 * np.pi * 100 * time)) * np.sin(
        2 * np.pi * 1150 * time
    )
    sound, order = (
        machine(hertz) + whine,
        td.summary(td.rate(train))["counter_rear.outer_pass_frequency"] / 50,
    )
    found = diagnosed(sound + strikes(hertz, order), train)
    assert (found["diagnosis"], found["faulty_bearing"]) == ("outer-race", "counter_rear")
    assert found["shaft_frequency"] == pytest.approx(50 * 23 / 58)
    assert diagnosed(sound, train)["diagnosis"] == "none"
    short = diagnosed(sound[: RATE // 2], train)
    assert (
        short["is"] == ("none", "doubtful")
        and "a fault of output_front and output_rear could not" in short["said"]
    )
