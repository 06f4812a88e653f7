"""One signal, written as a sensor's recording."""

import csv
from collections.abc import Callable
from pathlib import Path

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError
from tribodyn.base.files import replacing
from tribodyn.io.recordings.wav import write_wav

_UFF_TIME_RESPONSE, _UFF_TIME, _UFF_ACCELERATION = 1, 17, 12


def _csv(path: Path, acceleration: Array, rate: float) -> None:
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerow(["time [s]", "acceleration [m/s^2]"])
        np.savetxt(file, np.c_[np.arange(acceleration.size) / rate, acceleration], ["%.12g", "%.8g"], ",")


def _uff(path: Path, acceleration: Array, rate: float) -> None:
    import pyuff

    dataset = pyuff.prepare_58(
        binary=0, func_type=_UFF_TIME_RESPONSE, id1="acceleration", rsp_node=1, rsp_dir=1, ref_node=0,
        ref_dir=0, data=acceleration, x=np.arange(acceleration.size) / rate, abscissa_spacing=1,
        abscissa_spec_data_type=_UFF_TIME, abscissa_axis_units_lab="s",
        ordinate_spec_data_type=_UFF_ACCELERATION, ordinate_axis_units_lab="m/s^2", orddenom_spec_data_type=0,
    )  # fmt: skip
    pyuff.UFF(str(path)).write_sets(dataset, "overwrite")


_WRITERS: dict[str, Callable[[Path, Array, float], None]] = {
    ".wav": write_wav,
    ".csv": _csv,
    ".uff": _uff,
    ".unv": _uff,
}


def is_signal_file(path: Path, rate: float) -> bool:
    """Whether a name asks for one signal, and not for netCDF. It refuses what cannot be written."""
    suffix = path.suffix.lower()
    if suffix not in (*_WRITERS, ".nc"):
        raise InputError(f"{path}: end the name in .wav, .csv, .uff or .nc")
    if suffix == ".wav" and abs(rate - round(rate)) > 1e-9 * rate:
        raise InputError(f"{path}: WAV takes a whole number of samples a second, not {rate:.10g}")
    return suffix in _WRITERS


def write_recording(path: Path, acceleration: Array, rate: float) -> None:
    """Write accelerations in m/s^2, in the format that the name's ending gives."""
    with replacing(path) as temporary:
        _WRITERS[path.suffix.lower()](temporary, acceleration, rate)
