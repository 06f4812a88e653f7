"""One channel of a recording, evenly sampled and in SI units where the file names its own."""

import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError, note, warn
from tribodyn.base.files import check_file, check_seal, protect
from tribodyn.io.recordings.channels import (
    MAX_RECORDING_BYTES,
    MIN_SAMPLES,
    Axis,
    Channel,
    Contents,
    check_size,
    choose,
)
from tribodyn.io.recordings.labview import read_lvm, read_tdms
from tribodyn.io.recordings.matlab import read_hdf5, read_matlab
from tribodyn.io.recordings.netcdf import read_classic_netcdf
from tribodyn.io.recordings.numpy_files import read_arrays, read_numpy
from tribodyn.io.recordings.quantities import in_si, is_decibels, is_speed, unit_in_name
from tribodyn.io.recordings.speed import SpeedChannel
from tribodyn.io.recordings.text import read_text_recording
from tribodyn.io.recordings.uff import read_uff
from tribodyn.io.recordings.wav import read_wav
from tribodyn.io.recordings.workbooks import read_workbook

_NO_RATE = 'states no sample rate. Give one, as in --sample-rate "12 kHz"'
#: A step this many times the usual one is a gap in the record.
_GAP = 3


class Recording(NamedTuple):
    """A time record, or a spectrum if it has `frequency`."""

    channel: str
    values: Array
    units: str  #: SI; "1" if the file does not say
    sample_rate: float | None = None
    frequency: Array | None = None  #: evenly spaced, Hz
    shaft_frequency: float | None = None  #: if the file states one, Hz
    in_orders: bool = False  #: `frequency` counts multiples of the shaft's speed instead
    speed: SpeedChannel | None = None  #: the one that was asked for, or else the only one in rpm
    breaks: tuple[int, ...] = ()  #: the samples before which there is a gap in time
    clipped: bool = False


def name_of(source: Any) -> str:
    return os.path.basename(source) if isinstance(source, str | os.PathLike) else "array"


def read_recording(
    source: Any,
    sample_rate: float | None = None,
    channel: str | None = None,
    speed_channel: str | None = None,
) -> Recording:
    """Read a file by its content, whatever its name, or take arrays. A `sample_rate` (Hz) overrides it."""
    is_file = isinstance(source, str | os.PathLike)
    path = Path(source) if is_file else Path("the recording")
    if is_file:
        check_file(protect(path, "compare"), MAX_RECORDING_BYTES)
    with _naming(path):
        contents = _contents(path) if is_file else read_arrays(source)
        chosen, tachometer = _chosen(contents, channel, speed_channel, sample_rate)
        if contents.skipped and channel is None:
            note(f"{chosen.name} is read from {path.name}{contents.skipped}.")
        chosen = _with_named_unit(chosen, contents)
        check_size(chosen.name, chosen.size)
        values, axis = chosen.load(), chosen.axis() if chosen.axis else None
    with _naming(path, foreign=False):
        _check_values(chosen, values)
        speeds = set(contents.speeds.values())
        speed = speeds.pop() if len(speeds) == 1 else None
        if axis and axis.kind != "time":
            return _spectrum(chosen, values, axis)._replace(shaft_frequency=speed)
        own, breaks = chosen.sample_rate, chosen.breaks
        if axis and _is_coarse(axis):
            axis = _between_ticks(axis, own or sample_rate)
        if axis:
            axis, gaps = _without_gaps(axis)
            values, step = _evenly(values, axis)
            starts = (axis.values[gaps] - axis.values[0]) / step
            breaks = tuple(
                (gaps if values.size == axis.values.size else np.ceil(starts).astype(int)).tolist()
            )
            own = own if own and abs(own * step - 1) < 1e-3 else 1 / step
        if not (rate := sample_rate or own):
            raise InputError(f"it {_NO_RATE}{contents.skipped}")
        if own and abs(rate / own - 1) > 1e-3:
            warn(
                f"{path.name} is sampled at {own:.6g} Hz by its own account. The {rate:.6g} Hz given is "
                "used: leave out measurement.sample_rate if the file is right."
            )
        if clipped := _is_clipped(values):
            warn(f"{chosen.name} is clipped, which adds harmonics and hides impacts. Use a wider range.")
        size, units = in_si(chosen.unit)
        if units == "1" and chosen.unit not in ("", "1", "-"):
            warn(
                f"The unit {chosen.unit[:40]!r} is not known, so levels are left as the file has them. "
                "Name the unit in the file as m/s^2, g, mm/s or um."
            )
        recording = Recording(
            chosen.name, values * size, units, rate, None, speed, breaks=breaks, clipped=clipped
        )
    try:
        with _naming(path):
            return recording._replace(
                speed=_speed(tachometer, chosen, recording, own) if tachometer else None
            )
    except InputError as error:
        if speed_channel:
            raise
        warn(f"The speed in the file is not used, so check operation.speed: {error}")
        return recording


def read_tachometer(path: Path, channel: str | None, vibration: Recording) -> SpeedChannel:
    """A tachometer's own file, which starts with the vibration. Without times of its own, it spans it."""
    check_file(protect(path, "compare"), MAX_RECORDING_BYTES)
    if not vibration.sample_rate or vibration.breaks:
        raise InputError("measurement.speed_file needs a time record without gaps. Remove it")
    with _naming(path):
        channels = _contents(path).channels
        speeds = [each for each in channels if is_speed(each.name, each.unit)]
        listed = speeds if len(speeds) == 1 and not channel else channels
        chosen = choose(listed, channel, "measurement.speed_channel")
        return _speed(chosen, Channel(vibration.channel, 0, vibration.values.copy), vibration, None)


def _is_clipped(values: Array) -> bool:
    """Whether many samples lie at one end of the range. Those of a signal with few levels always do."""
    size, at_limit = np.abs(values - values.mean()), 0
    for limit in (values.min(), values.max()):
        places = np.flatnonzero(values == limit)
        # A wild sample may lie there too, but far from its neighbours.
        beside = np.maximum(size.take(places - 1, mode="wrap"), size.take(places + 1, mode="wrap"))
        at_limit = max(at_limit, int(np.count_nonzero(beside > size[places] / 4)))
    return bool(at_limit > max(5e-4 * values.size, 5) and np.unique(values[:20000]).size > 100)


def _chosen(
    contents: Contents, channel: str | None, speed_channel: str | None, sample_rate: float | None
) -> tuple[Channel, Channel | None]:
    """The vibration, and the channel that tells the speed."""
    signals = [each for each in contents.channels if not is_speed(each.name, each.unit)]
    speeds = [each for each in contents.channels if is_speed(each.name, each.unit)]
    tachometer = speeds[0] if len(speeds) == 1 else None
    if speed_channel:
        tachometer = choose(signals + speeds, speed_channel, "measurement.speed_channel")
    try:
        chosen = choose(signals if channel else [each for each in signals if each is not tachometer], channel)
    except InputError as error:
        stated = sample_rate or not signals or any(each.sample_rate or each.axis for each in signals)
        raise InputError(f"{error}{'' if stated else f'. It also {_NO_RATE}'}{contents.skipped}") from None
    if chosen is tachometer:
        raise InputError(f"{chosen.name} cannot be both the vibration and measurement.speed_channel")
    return chosen, tachometer


def _with_named_unit(channel: Channel, contents: Contents) -> Channel:
    """The unit of accel_g is g, unless an accel_f shows that the channels are lettered."""
    lettered = any(each.name.lower() == f"{channel.name[:-1].lower()}f" for each in contents.channels)
    if channel.unit or lettered or not (unit := unit_in_name(channel.name)):
        return channel
    note(f"{channel.name} is read in {unit}, as its name says.")
    return channel._replace(unit=unit)


def _speed(
    channel: Channel, vibration: Channel, recording: Recording, own_rate: float | None
) -> SpeedChannel:
    """A channel without times of its own is taken to span the vibration."""
    assert recording.sample_rate
    check_size(channel.name, channel.size)
    values = channel.load()
    if not np.isfinite(values).all() or values.size < 2:
        raise InputError(f"the speed channel {channel.name} has gaps")
    stretch = (own_rate or recording.sample_rate) / recording.sample_rate
    if channel.axis and not recording.breaks and not _is_coarse(axis := channel.axis()):
        time = axis.values
        time = stretch * (time - (vibration.axis().values[0] if vibration.axis else time[0]))
    elif channel.sample_rate and channel.sample_rate != vibration.sample_rate:
        time = stretch * np.arange(values.size) / channel.sample_rate
    else:
        time = np.arange(values.size) * (recording.values.size / values.size / recording.sample_rate)
    inside = (
        (np.diff(time, prepend=-np.inf) > 0)
        & (time >= 0)
        & (time <= recording.values.size / recording.sample_rate)
    )
    if inside.sum() < 2:
        raise InputError(f"the speed channel {channel.name} covers another time than {vibration.name}")
    return SpeedChannel(channel.name, channel.unit, time[inside], values[inside])


def _contents(path: Path) -> Contents:
    with open(path, "rb") as file:
        head = file.read(520)
    if b"\x89HDF" in (head[:4], head[512:516]):
        check_seal(path)
        return read_hdf5(path)
    if head[:4] in (b"CDF\x01", b"CDF\x02"):
        return read_classic_netcdf(path)
    if re.match(rb"MATLAB \d\.\d MAT-file", head):
        return read_matlab(path)
    if head[:4] in (b"RIFF", b"RIFX", b"RF64"):
        return read_wav(path)
    if re.match(rb"(\xef\xbb\xbf)?\s* {4}-1 *[\r\n]+ +\d+b?\s", head):
        return read_uff(path)
    if head.startswith(b"TDSm"):
        return read_tdms(path)
    if head.startswith(b"\x93NUMPY"):
        return read_numpy(path)
    if head.startswith(b"PK\x03\x04"):
        return _from_archive(path)
    if head.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise InputError("it is an old workbook, or packed. Save it as .xlsx or CSV, or unpack it")
    if path.suffix.lower() == ".mat" and b"\0" in head:
        return read_matlab(path)
    is_lvm = b"LabVIEW Measurement" in head.replace(b"\0", b"")
    return (read_lvm(path) if is_lvm else None) or read_text_recording(path)


def _from_archive(path: Path) -> Contents:
    with zipfile.ZipFile(path) as archive:
        names, size = archive.namelist(), sum(entry.file_size for entry in archive.infolist())
    if size > MAX_RECORDING_BYTES:
        raise InputError(
            f"it unpacks to {size / 1e6:.0f} MB, over the limit of {MAX_RECORDING_BYTES / 1e6:.0f} MB"
        )
    if "xl/workbook.xml" in names:
        return read_workbook(path)
    if all(name.endswith(".npy") for name in names):
        return read_numpy(path)
    raise InputError("it is an archive, or a workbook of another kind. Unpack it, or save it as .xlsx or CSV")


@contextmanager
def _naming(path: Path, foreign: bool = True) -> Iterator[None]:
    """Name the file in errors. Other people's readers raise anything at all on a damaged file."""
    try:
        yield
    except InputError as error:
        raise InputError(str(error) if str(error).startswith(str(path)) else f"{path}: {error}") from None
    except Exception as error:
        if not foreign or isinstance(error, MemoryError):
            raise
        raise InputError(
            f"{path}: it is damaged, cut short or of an unknown kind ({str(error)[:200]})"
        ) from error


def _check_values(channel: Channel, values: Array) -> None:
    if values.size < MIN_SAMPLES:
        raise InputError(f"{channel.name} has {values.size} samples, and needs {MIN_SAMPLES} or more")
    if not (finite := np.abs(values) < 1e30).all():
        raise InputError(
            f"sample {np.argmin(finite) + 1} of {channel.name} is {values[np.argmin(finite)]}, and "
            f"{np.count_nonzero(~finite)} in all are missing or infinite. Fill the gaps, or cut them out"
        )
    if not np.ptp(values):
        raise InputError(f"{channel.name} is constant, so it holds no vibration")


def _is_coarse(axis: Axis) -> bool:
    """Whether most samples share their time with the one before, as under a clock of whole seconds."""
    steps = np.diff(axis.values)
    return bool((steps >= 0).all() and np.mean(steps == 0) > 0.5)


def _between_ticks(axis: Axis, stated_rate: float | None) -> Axis | None:
    """Each sample's own time, or None where only the stated rate can tell it.

    The rate is counted from one tick of the clock to another, since a record may start and end between two.
    """
    ticks = np.flatnonzero(np.diff(axis.values)) + 1
    steps = axis.values[ticks] - axis.values[ticks - 1]
    is_gap = np.zeros(ticks.size, bool)
    if ticks.size:  # A clock that does not jitter shows even one lost tick.
        multiples = steps / np.quantile(steps, 0.5, method="lower")
        is_gap = multiples > (1.5 if np.allclose(multiples, multiples.round(), atol=0.05) else _GAP)
    whole = ~is_gap[:-1] & ~is_gap[1:]
    counts, spans = np.diff(ticks)[whole], steps[1:][whole]
    if not counts.size:
        if stated_rate:
            return None
        raise InputError(
            "its times are too coarse to tell the sample rate: it may start and end between two ticks of its "
            'clock, and no whole tick lies between. Give the rate, as in --sample-rate "12 kHz"'
        )
    step = spans.sum() / counts.sum()
    if np.ptp(np.r_[0, np.cumsum(counts - spans / step)]) > max(2, 0.005 * counts.sum()):
        warn(
            f"From {counts.min()} to {counts.max()} samples share one time, so some may be lost, and the "
            f"sample rate of {1 / step:.6g} Hz is only their mean. Check it against the logger's."
        )
    each = np.full(axis.values.size, step)
    each[ticks[is_gap]] = steps[is_gap]
    return axis._replace(values=np.cumsum(each))


def _without_gaps(axis: Axis) -> tuple[Axis, Array]:
    """The times with each gap closed to one step, and the index of the sample after each."""
    steps = np.diff(axis.values)
    if not (steps > 0).any():
        return axis, np.zeros(0, int)
    is_gap = steps > _GAP * np.median(steps[steps > 0])
    if not is_gap.any():
        return axis, np.zeros(0, int)
    if is_gap.sum() * MIN_SAMPLES > steps.size:
        index = int(is_gap.argmax())
        raise InputError(
            f"{_place(axis, index)}: the time jumps by {steps[index]:.3g} s, and so often that the parts "
            f"between have under {MIN_SAMPLES} samples. Check the digits of the times, or leave them out"
        )
    closed = np.cumsum(np.where(is_gap, steps[~is_gap].mean(), steps))
    return axis._replace(values=np.r_[0, closed]), np.flatnonzero(is_gap) + 1


def _place(axis: Axis, step: int) -> str:
    return f"sample {step + 2}" if axis.lines is None else f"line {axis.lines[step + 1]}"


def _evenly(values: Array, axis: Axis) -> tuple[Array, float]:
    """The values at even steps, and the step. Times that are only rounded count as even."""
    x, steps = axis.values - axis.values[0], np.diff(axis.values)
    what, unit = axis.kind, {"time": "s", "frequency": "Hz", "order": "orders"}[axis.kind]
    place = partial(_place, axis)
    if not (steps >= 0).all() or not x[-1] > 0:
        raise InputError(f"{place(int(np.argmin(steps >= 0)))}: the {what} does not increase")
    usual = np.median(steps[steps > 0])
    count = np.arange(x.size) - (x.size - 1) / 2
    step = float(count @ x / (count @ count))
    # Rounding moves a value by at most half of its last digit, which shows as the change between steps.
    sizes = np.unique(np.round(steps / usual, 6))
    digit = (
        usual * np.diff(sizes).max()
        if sizes.size > 1 and np.mean(np.abs(steps / usual - 1) > 0.01) > 0.01
        else 0
    )
    if np.abs(x - x.mean() - step * count).max() <= 0.6 * digit + 0.02 * step:
        return values, step
    if not steps.all():
        raise InputError(f"{place(int(np.argmin(steps)))}: the {what} repeats")
    odd = int(np.argmax(np.abs(steps - usual)))
    warn(
        f"The {what} steps are uneven, most of all at {place(odd)} "
        f"({steps[odd]:.3g} {unit}, not {usual:.3g}). The values are interpolated, which blurs impacts: "
        "check the file there."
    )
    step = max(float(usual), x[-1] / (2 * x.size))
    return np.interp(np.arange(0, x[-1], step), x, values), step


def _spectrum(channel: Channel, values: Array, axis: Axis) -> Recording:
    size, units = in_si(channel.unit)
    if is_decibels(channel.unit) or re.search(r"(?i)(\b|_)db\b", channel.name):
        values = 10 ** ((values - values.max()) / 20)
    elif values.min() < 0:
        raise InputError(
            f'the spectrum {channel.name} has negative values. If they are decibels, head it "level [dB]"'
        )
    elif re.search(r"(?i)(2|²)\)?/hz", channel.unit):
        values = np.sqrt(values)
    values, step = _evenly(values, axis)
    frequency = axis.values[0] + step * np.arange(values.size)
    return Recording(
        channel.name,
        size * values[frequency >= 0],
        units,
        None,
        frequency[frequency >= 0],
        in_orders=axis.kind == "order",
    )
