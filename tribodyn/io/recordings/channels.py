"""What every format's reader gives: named channels, of which only the chosen one is loaded."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError

MAX_RECORDING_BYTES = 1_000_000_000
MAX_SAMPLES = 30_000_000
MIN_SAMPLES = 64


class Axis(NamedTuple):
    """The times (s), frequencies (Hz) or orders of a channel's values."""

    values: Array
    kind: str = "time"  #: or "frequency" or "order"
    lines: Array | None = None  #: of the file, for messages


class Channel(NamedTuple):
    name: str
    size: int
    load: Callable[[], Array]
    unit: str = ""
    sample_rate: float | None = None
    axis: Callable[[], Axis] | None = None
    alias: str = ""  #: its place in the file, which chooses it too
    breaks: tuple[int, ...] = ()  #: the samples before which the logger paused, where no axis shows that


class Contents(NamedTuple):
    channels: list[Channel]
    #: Shaft speeds that the file states, in Hz, by name.
    speeds: dict[str, float] = {}
    #: Why a stated sample rate, or the first column that is not numeric, was passed over.
    skipped: str = ""


def library(name: str, what: str) -> Any:
    """A reader's library that is installed only with an extra."""
    try:
        return import_module(name)
    except ImportError:
        raise InputError(f'reading {what} needs {name}: pip install "tribodyn[formats]"') from None


def is_rising(values: Array) -> bool:
    """Whether values look like an axis. Rounded times may repeat, and a slip is reported later."""
    return bool(values[-1] > values[0] and np.mean(np.diff(values) < 0) < 0.01)


def check_size(name: str, size: int) -> None:
    if size > MAX_SAMPLES:
        raise InputError(
            f"{name} has {size:,} samples, over the limit of {MAX_SAMPLES:,}. Save a shorter piece"
        )


def choose(channels: list[Channel], wanted: str | None, option: str = "--channel") -> Channel:
    """By name, by a part of the name that only one has, or by number from 1."""
    if not channels:
        raise InputError(f"it holds no signal of {MIN_SAMPLES} or more samples")
    names = [channel.name for channel in channels]
    listed = ", ".join(names[:30]) + (f" and {len(names) - 30} more" if len(names) > 30 else "")
    if wanted is None:
        if len(channels) == 1:
            return channels[0]
        raise InputError(f"it has {len(channels)} channels. Choose one with {option}: {listed}")
    folded = wanted.strip().casefold()
    for matches in (
        [c for c in channels if c.name == wanted],
        [
            c
            for c in channels
            if folded
            in (c.name.casefold(), f"{c.name} [{c.unit}]".casefold(), f"{c.name} ({c.unit})".casefold())
        ],
        channels[int(folded) - 1 : int(folded)]
        if folded.isdecimal() and len(folded) < 9 and int(folded)
        else [],
        [c for c in channels if folded in (c.alias.casefold(), c.name.rpartition(".")[2].casefold())],
        [c for c in channels if folded in c.name.casefold()],
        [c for c in channels if folded in c.alias.casefold()],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(
                f"{wanted!r} fits several channels. Give a whole name, or a number from 1: {listed}"
            )
    raise InputError(f"it has no channel {wanted!r}. Choose one with {option}: {listed}")
