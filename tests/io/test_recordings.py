"""Each format, written here as people's tools write it, gives back the same signal."""

from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
import pyuff
from scipy.io import savemat, wavfile

from tribodyn.base.errors import InputError, collect_warnings
from tribodyn.io.recordings.read import read_recording

DATA = Path(__file__).parents[3] / "shared" / "data"
RATE = 12_000
TIME = np.arange(600) / RATE
SIGNAL = np.round(np.random.default_rng(0).normal(0, 0.2, TIME.size), 5)


def table(path, header, *columns, delimiter=",", form="%.9g"):
    np.savetxt(
        path / "a.csv",
        np.column_stack(columns),
        form,
        delimiter,
        header=header,
        comments="",
        encoding="utf-8",
    )
    return path / "a.csv"


def check(recording, size=1.0, units="1", rate=RATE, close=1e-9):
    assert recording.values == pytest.approx(size * SIGNAL, abs=close)
    assert (recording.units, recording.sample_rate) == (units, pytest.approx(rate, rel=1e-4))


@pytest.mark.parametrize(
    "header, columns, size, units",
    [
        ("time [s],acceleration [g]", (TIME, SIGNAL), 9.80665, "m/s^2"),
        ("Time (ms),a (m/s²)", (1e3 * TIME, SIGNAL), 1, "m/s^2"),
        ("time_ms,accel", (1e3 * TIME, SIGNAL), 1, "1"),
        ("Rig 4\nt,v\ns,mm/s", (TIME + 1e3, SIGNAL), 1e-3, "m/s"),
        ("sample,t,x", (np.arange(600), TIME, SIGNAL), 1, "1"),
        ("x,time", (SIGNAL, TIME), 1, "1"),
        ("", (TIME, SIGNAL), 1, "1"),
        ("# Sample rate: 12 kHz\nx", (SIGNAL,), 1, "1"),
        ("Fs [Hz],12000\nindex,x", (np.arange(600), SIGNAL), 1, "1"),
    ],
)
def test_text(tmp_path, header, columns, size, units):
    check(read_recording(table(tmp_path, header, *columns, form="%.12g")), size, units)


def test_decimal_commas_in_utf_16(tmp_path):
    path = table(tmp_path, "Zeit [s];a", TIME, SIGNAL, delimiter=";")
    path.write_text(path.read_text().replace(".", ","), encoding="utf-16", newline="\r\n")
    check(read_recording(path))


@pytest.mark.parametrize("digits", [4, 5, 6])
def test_rounded_times_are_even(tmp_path, digits):
    with collect_warnings() as warnings:
        check(read_recording(table(tmp_path, "t,x", TIME.round(digits), SIGNAL)))
    assert not warnings


def test_uneven_times_are_interpolated_and_a_gap_parts_the_record(tmp_path):
    time = np.cumsum(np.random.default_rng(1).uniform(0.5, 1.5, 600)) / RATE
    with collect_warnings() as warnings:
        recording = read_recording(table(tmp_path, "t,x", time, np.sin(900 * time)))
    even = time[0] + np.arange(recording.values.size) / recording.sample_rate
    assert recording.values == pytest.approx(np.sin(900 * even), abs=3e-3)
    assert "uneven" in warnings[0]
    check(parted := read_recording(table(tmp_path, "t,x", TIME + 0.01 * (np.arange(600) >= 300), SIGNAL)))
    assert parted.breaks == (300,)
    with pytest.raises(InputError, match="line 12: the time jumps"):
        read_recording(table(tmp_path, "t,x", TIME + 0.01 * (np.arange(600) // 10), SIGNAL))
    with pytest.raises(InputError, match="line 302: the time does not increase"):
        read_recording(table(tmp_path, "t,x", TIME - 0.01 * (np.arange(600) >= 300), SIGNAL))


def test_one_lost_row_is_named(tmp_path):
    with collect_warnings() as warnings:
        read_recording(table(tmp_path, "t,x", np.delete(TIME, 300), np.delete(SIGNAL, 300)))
    assert "line 302" in warnings[0]


def test_channels_are_listed_and_chosen(tmp_path):
    path = table(tmp_path, "drive end,fan end", SIGNAL, -SIGNAL)
    with pytest.raises(InputError, match="drive end, fan end.*--sample-rate"):
        read_recording(path)
    for name in ("drive end", "DRIVE", "1"):
        check(read_recording(path, RATE, name))
    with pytest.raises(InputError, match="fits several"):
        read_recording(path, RATE, "end")
    with pytest.raises(InputError, match="no channel 'base'.*drive end, fan end"):
        read_recording(path, RATE, "base")


def test_a_column_of_text_is_not_passed_over_in_silence(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("time,x\n" + "".join(f"t={t:.6f},{x}\n" for t, x in zip(TIME, SIGNAL, strict=True)))
    with pytest.raises(InputError, match="no sample rate.*line 2, column 'time'"):
        read_recording(path)
    with collect_warnings() as warnings:
        check(read_recording(path, RATE))
    assert "passed over" in warnings[0]


def test_a_given_rate_overrides_the_files_with_a_warning(tmp_path):
    with collect_warnings() as warnings:
        check(read_recording(table(tmp_path, "t,x", TIME, SIGNAL), 48_000), rate=48_000)
    assert "12000 Hz by its own account" in warnings[0]


@pytest.mark.parametrize(
    "variables",
    [
        {"x": SIGNAL, "Fs": RATE},
        {"rig": {"gs": SIGNAL[:, None], "sr": np.uint16(RATE), "rate": 25, "note": "text"}},
        {"t": TIME, "x": SIGNAL},
        {"data": np.column_stack((TIME, SIGNAL))},
        {"runs": np.array([{"y": SIGNAL, "dt": 1 / RATE}], object)},
    ],
)
@pytest.mark.parametrize("packed", [False, True])
def test_matlab(tmp_path, variables, packed):
    savemat(tmp_path / "a.mat", variables, do_compression=packed)
    check(read_recording(tmp_path / "a.mat"))


def test_matlab_7_3(tmp_path):
    with h5py.File(tmp_path / "a.mat", "w", userblock_size=512) as file:
        file["rig/x"], file["rig/fs"], file["shaft_rpm"] = np.array([-SIGNAL, SIGNAL]), [[RATE]], [[1800.0]]
        file["title"] = np.full((100, 1), 65, np.uint16)
        file["title"].attrs["MATLAB_class"] = np.bytes_("char")
    with pytest.raises(InputError, match="2 channels.*rig.x:1, rig.x:2"):
        read_recording(tmp_path / "a.mat")
    check(recording := read_recording(tmp_path / "a.mat", channel="rig.x:2"))
    assert recording.shaft_frequency == 30


@pytest.mark.parametrize("kind, size, zero", [(np.int16, 2**15, 0), (np.uint8, 128, 128), (np.float32, 1, 0)])
def test_wav(tmp_path, kind, size, zero):
    wavfile.write(tmp_path / "a.wav", RATE, (size * np.column_stack((-SIGNAL, SIGNAL)) + zero).astype(kind))
    check(read_recording(tmp_path / "a.wav", channel="2"), close=1e-7 if size == 1 else 1 / size)


@pytest.mark.parametrize("binary", [0, 1])
def test_uff(tmp_path, binary):
    def dataset(kind, node, x, data, unit="m/s^2"):
        return pyuff.prepare_58(
            binary=binary, func_type=kind, rsp_node=node, rsp_dir=3, ref_node=0, ref_dir=0, data=data, x=x,
            id1="probe", abscissa_spacing=1, abscissa_spec_data_type=17 if kind == 1 else 18,
            ordinate_spec_data_type=12, orddenom_spec_data_type=0, ordinate_axis_units_lab=unit,
        )  # fmt: skip

    sets = [dataset(1, 1, TIME, SIGNAL), dataset(2, 2, np.arange(600.0), SIGNAL**2, "(m/s^2)^2")]
    sets.append(dataset(2, 3, np.arange(600.0), np.abs(SIGNAL)))
    pyuff.UFF(str(tmp_path / "a.uff")).write_sets(sets, "add")
    check(read_recording(tmp_path / "a.uff", channel="1:3"), units="m/s^2", close=1e-5)
    for channel in ("2:3", "3:3"):  # An autospectrum as a power, and as its root.
        spectrum = read_recording(tmp_path / "a.uff", channel=channel)
        assert spectrum.values == pytest.approx(np.abs(SIGNAL), abs=1e-5)
        assert spectrum.frequency[-1] == pytest.approx(599)


@pytest.mark.parametrize("header, step", [("Frequency [Hz],a", 1), ("f (CPM),a", 60), ("freq,a", 1), ("", 1)])
def test_an_exported_spectrum(tmp_path, header, step):
    recording = read_recording(table(tmp_path, header, step * np.arange(600.0), np.abs(SIGNAL)))
    assert recording.sample_rate is None and recording.frequency == pytest.approx(np.arange(600))


def test_decibels_must_be_named(tmp_path):
    columns = np.arange(600.0), 20 * np.log10(np.abs(SIGNAL))
    recording = read_recording(table(tmp_path, "f [Hz],level [dB]", *columns))
    assert recording.values == pytest.approx(np.abs(SIGNAL) / np.abs(SIGNAL).max())
    with pytest.raises(InputError, match="decibels"):
        read_recording(table(tmp_path, "f [Hz],level", *columns))


def test_bad_signals_are_named(tmp_path):
    for values, message in (
        (np.where(TIME[6] == TIME, np.nan, SIGNAL), "sample 7 of x is nan"),
        (0 * SIGNAL, "constant"),
        (SIGNAL[:9], "no signal"),
    ):
        savemat(tmp_path / "a.mat", {"x": values})
        with pytest.raises(InputError, match=message):
            read_recording(tmp_path / "a.mat", RATE)


def test_sizes_over_the_limits_are_refused_before_reading(tmp_path, monkeypatch):
    with h5py.File(tmp_path / "a.mat", "w") as file:
        file.create_dataset("x", (1, 10**11), float, chunks=(1, 1000))
    with pytest.raises(InputError, match="over the limit of 30,000,000"):
        read_recording(tmp_path / "a.mat", RATE)
    monkeypatch.setattr("tribodyn.io.recordings.matlab.MAX_RECORDING_BYTES", 1_000_000)
    savemat(tmp_path / "b.mat", {"rig": {"x": np.zeros(10**6)}}, do_compression=True)
    with pytest.raises(InputError, match="unpacks to 8 MB"):
        read_recording(tmp_path / "b.mat", RATE)


def test_a_damaged_file_is_an_input_error(tmp_path):
    savemat(tmp_path / "a.mat", {"x": SIGNAL}, do_compression=True)
    wavfile.write(tmp_path / "a.wav", RATE, SIGNAL)
    for name, size in (("a.mat", 2000), ("a.mat", 130), ("a.mat", 0), ("a.wav", 30)):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:size])
        with pytest.raises(InputError, match=name):
            read_recording(tmp_path / name, RATE)


@pytest.mark.skipif(not DATA.exists(), reason="the recordings are not distributed")
def test_a_real_binary_uff():
    recording = read_recording(DATA / "microphone.uff")
    assert (recording.values.size, recording.units) == (79_292, "Pa")
    assert recording.sample_rate == pytest.approx(65_536, rel=1e-5)


def test_the_time_may_be_the_last_column(tmp_path):
    values = np.random.default_rng(0).normal(size=(100, 3))
    table = np.c_[values, np.arange(100) / 2]
    np.savetxt(tmp_path / "a.csv", table, delimiter=",", header="a,b,c,time [ms]", comments="")
    read = read_recording(tmp_path / "a.csv", channel="c")
    assert (read.sample_rate, read.values) == (pytest.approx(2000), pytest.approx(values[:, 2]))


def test_a_header_names_the_channels_under_any_key(tmp_path):
    values = np.random.default_rng(0).normal(size=(100, 3))
    header = "Kanal,motor,gearbox,housing\nAktiv,ja,ja,ja\nFaktor,0.1,0.1,1\n\nWerte"
    np.savetxt(tmp_path / "a.csv", values, delimiter=",", header=header, comments="")
    with pytest.warns(UserWarning, match="named from the header"):
        assert read_recording(tmp_path / "a.csv", 1e3, "housing").values == pytest.approx(values[:, 2])


@pytest.mark.parametrize("heading", ["t", "Time [s]"])
@pytest.mark.parametrize("offset", [0, 5])
@pytest.mark.parametrize("index", [np.arange(600), 7 + 2 * np.arange(600)])
def test_the_index_that_pandas_writes_is_no_axis(tmp_path, heading, offset, index):
    pd.DataFrame({heading: TIME, "acc": SIGNAL + offset}, index).to_csv(tmp_path / "a.csv")
    with collect_warnings() as warnings:
        recording = read_recording(tmp_path / "a.csv")
    check(recording._replace(values=recording.values - offset))
    assert not warnings


def test_pandas_writes_a_lone_signal_or_a_spectrum(tmp_path):
    pd.DataFrame({"acc": SIGNAL + 5}).to_csv(tmp_path / "a.csv")
    assert read_recording(tmp_path / "a.csv", RATE).values == pytest.approx(SIGNAL + 5)
    pd.DataFrame({"f [Hz]": np.arange(600) / 4, "acc": abs(SIGNAL)}).to_csv(tmp_path / "a.csv")
    assert read_recording(tmp_path / "a.csv").frequency == pytest.approx(np.arange(600) / 4)


def stamped(path, times):
    values = np.random.default_rng(0).normal(size=len(times))
    rows = (f"2026-03-01 10:15:{int(t):02},{x}\n" for t, x in zip(times, values, strict=True))
    (path / "a.csv").write_text("Time,acc\n" + "".join(rows))
    return path / "a.csv"


@pytest.mark.parametrize("seconds, start", [(3, 0), (5, 0), (2, 0.4), (5, 0.4), (3.2, 0.9)])
def test_whole_seconds_give_the_rate(tmp_path, seconds, start):
    with collect_warnings() as warnings:
        found = read_recording(stamped(tmp_path, start + (np.arange(1280 * seconds) + 0.5) / 1280))
    assert found.sample_rate == pytest.approx(1280, rel=1e-9) and found.values.size == 1280 * seconds
    assert not warnings and not found.breaks


@pytest.mark.parametrize("seconds", [1, 2])
def test_too_few_whole_seconds_need_a_given_rate(tmp_path, seconds):
    path = stamped(tmp_path, np.arange(1280 * seconds) / 1280)
    with pytest.raises(InputError, match="too coarse.*--sample-rate"):
        read_recording(path)
    with collect_warnings() as warnings:
        assert read_recording(path, 1280).sample_rate == 1280 and not warnings


def test_whole_seconds_show_a_pause_and_lost_samples(tmp_path):
    time = np.arange(1280 * 9) / 1280
    paused = read_recording(stamped(tmp_path, time[(time < 3.5) | (time > 5.2)]))
    assert (paused.sample_rate, paused.breaks) == (pytest.approx(1280), (4480,))
    with pytest.warns(UserWarning, match="From 1080 to 1280 samples"):
        read_recording(stamped(tmp_path, np.delete(time, range(3000, 3200))))


@pytest.mark.parametrize(
    "header, size, units",
    [
        ("Units,g\n\nAcc", 9.80665, "m/s^2"),
        ("Unit,g\nSensitivity,100 mV/g\nAcc", 9.80665, "m/s^2"),
        ("# units: mm/s", 1e-3, "m/s"),
        ("Units = g\nv [mm/s]", 1e-3, "m/s"),
        ("accel_g", 9.80665, "m/s^2"),
        ("Accel X mg", 9.80665e-3, "m/s^2"),
        ("acc_m_s2", 1, "m/s^2"),
        ("acc_ms2", 1, "m/s^2"),
        ("vel_mm_s", 1e-3, "m/s"),
        ("gap_um", 1e-6, "m"),
        *((name, 1, "1") for name in ("accel_V", "point G", "housing", "acc_rms", "x_ms", "Unity gain\nx")),
    ],
)
def test_a_unit_in_the_header_or_the_name(tmp_path, header, size, units):
    check(read_recording(table(tmp_path, f"Sample Rate (Hz),{RATE}\n{header}", SIGNAL)), size, units)


@pytest.mark.parametrize("line, per_second", [("Units,g", 1), ("Units: g", 1), ("Units,ms,g", 1e3)])
def test_stated_units_beside_a_time(tmp_path, line, per_second):
    path = table(tmp_path, f"{line}\nRig,4\nTime,Acc", per_second * TIME, SIGNAL)
    check(read_recording(path), 9.80665, "m/s^2")


def test_a_channels_letter_is_no_unit(tmp_path):
    check(read_recording(table(tmp_path, "ch_f,ch_g", -SIGNAL, SIGNAL), RATE, "ch_g"))


@pytest.mark.parametrize("rate, mark", [("12,000 Hz", "."), ("12.000 Hz", ","), ("12,000 kHz", ",")])
def test_the_rows_decimal_mark_settles_a_grouped_rate(tmp_path, rate, mark):
    rows = "\n".join(map(str, SIGNAL)).replace(".", mark)
    (tmp_path / "a.csv").write_text(f"Speed: 1,800 rpm\nSample rate: {rate}\nAcc\n{rows}")
    check(recording := read_recording(tmp_path / "a.csv"))
    assert recording.shaft_frequency == 30


@pytest.mark.parametrize("rate, form", [("12,000 Hz", "%d"), ("12,000 kHz", "%.2f")])
def test_an_ambiguous_rate_is_named(tmp_path, rate, form):
    with pytest.raises(InputError, match="12,000 is ambiguous"):
        read_recording(table(tmp_path, f"Sample rate: {rate}\nAcc", 1e3 * SIGNAL, form=form))


def test_a_rate_that_a_spreadsheet_has_split_is_refused(tmp_path):
    with pytest.raises(InputError, match="split over two cells"):
        read_recording(table(tmp_path, "Sample rate: 12;000 Hz\nAcc", SIGNAL))


def test_a_list_of_units_may_have_holes_and_must_fit(tmp_path):
    path = table(tmp_path, "Units,,g\nRig,4\na,b", SIGNAL, SIGNAL)
    check(read_recording(path, RATE, "a"))
    check(read_recording(path, RATE, "b"), 9.80665, "m/s^2")
    with pytest.warns(UserWarning, match="do not fit the columns"):
        check(read_recording(table(tmp_path, "Units,g,mm/s\nAcc", SIGNAL), RATE))
