"""Several recordings of one machine, of which the first is its healthy baseline."""

import os
import re
from typing import Any

import numpy as np
import xarray as xr

from tribodyn.base.arrays import Array
from tribodyn.base.errors import note
from tribodyn.base.variables import labelled
from tribodyn.diagnosis.doubts import Doubt
from tribodyn.diagnosis.faults import Examination
from tribodyn.diagnosis.verdict import Verdict

#: A fault has grown if its indicator, or the depth of its modulation, has risen by this factor.
_GROWTH = 1.5
_FAR_ABOVE, _FAR_BELOW = 2.0, 4.0  #: the factors by which an rms is far from the first recording's
_STAYS = 5  #: recordings, or pools of them


def levels(values: Array) -> dict[str, float]:
    """A time record's rms about its mean, and its kurtosis, which is 3 for noise."""
    squares = (values - values.mean()) ** 2
    return {
        "signal_rms": float(np.sqrt(squares.mean())),
        "kurtosis": float(squares @ squares / squares.size / squares.mean() ** 2),
    }


def against_baseline(found: Examination, baseline: Examination, same_units: bool) -> Examination:
    """What the healthy machine showed as strongly is no fault."""
    if not (fault := found.fault) or not baseline.evidence[fault].convincing:
        return found
    now, before = (float(each.spectra["fault_indicator"].sel(fault=fault)) for each in (found, baseline))
    deeper = found.evidence[fault].height > _GROWTH * baseline.evidence[fault].height
    if deeper or (same_units and now > _GROWTH * before):
        return found
    if second := found.verdict.second_fault:
        verdict = Verdict(second, found.evidence, fault, None, found.verdict.doubts)
        return against_baseline(found._replace(verdict=verdict), baseline, same_units)
    reason = f"the {fault} rate shows, but no more than in the first recording, which counts as healthy"
    doubt = Doubt(reason, "If the bearing was not sound then, compare this recording alone")
    return found._replace(verdict=Verdict(None, found.evidence, fault, None, (doubt,)))


def louder(rms: float | None, baseline: float | None) -> list[Doubt]:
    """A level far above the first recording's, which "none" does not explain."""
    if not (rms and baseline and rms > _FAR_ABOVE * baseline):
        return []
    reason = f"the rms is {rms / baseline:.3g} times the first recording's"
    return [Doubt(reason, "Inspect the bearing: damage that has spread no longer strikes at one rate")]


def quieter(rms: float | None, baseline: float | None) -> list[Doubt]:
    """A level far below the first recording's, at which a fault need not show."""
    if not (rms and baseline and _FAR_BELOW * rms < baseline):
        return []
    reason = f"the rms is only {rms / baseline:.2g} times the first recording's"
    return [Doubt(reason, "Check that the sensor is tight, and that the machine runs as it did")]


def vanished(earlier: list[tuple[str, str | None]]) -> list[Doubt]:
    """A clear fault of the last few recordings, which are given by name. Damage does not heal."""
    faulty = [(name, fault) for name, fault in earlier[-_STAYS:] if fault]
    if not faulty:
        return []
    reason = "an earlier recording, {}, shows a clear {} fault".format(*faulty[-1])
    advice = "Unless the bearing was replaced, inspect it: a spall whose edges have worn strikes less"
    return [Doubt(reason, advice)]


def in_order(sources: list[Any]) -> list[Any]:
    """Numbered files that are sorted as text, as a shell gives 1, 10, 2, are sorted by their numbers."""
    if not all(isinstance(each, str | os.PathLike) for each in sources):
        return sources
    names = [os.fspath(each) for each in sources]
    parts = [re.split(r"(\d+(?:\.\d+)?)", name) for name in names]
    # A shell may collate without the punctuation, and so put 10 before 1.
    is_text = any(names == sorted(names, key=key) for key in (str, lambda name: re.sub(r"\W|_", "", name)))
    if not is_text or len({tuple(each[::2]) for each in parts}) > 1:
        return sources
    order = sorted(range(len(names)), key=lambda place: [float(each) for each in parts[place][1::2]])
    if order != sorted(order):
        note(f"The files are taken in the order of their numbers, so the last is {names[order[-1]]}.")
    return [sources[place] for place in order]


def first_sign(showing: Array) -> int | None:
    """The first place from which a sign stays: it is in half of the next few, and so is no lone alarm."""
    places = np.flatnonzero(showing).tolist()
    return next((place for place in places if showing[place : place + _STAYS].mean() >= 0.5), None)


def trend_of(rows: list[dict[str, Any]], faults: list[str], units: str) -> xr.Dataset:
    """From one row for each recording."""
    kinds = dict.fromkeys(("signal_rms", "kurtosis", "shaft_frequency"), float)
    columns = {
        key: ("recording", np.array([row[key] for row in rows], kind))
        for key, kind in (kinds | {"diagnosis": str, "confidence": str}).items()
    }
    indicators = np.array([row["fault_indicator"] for row in rows])
    trend = xr.Dataset(
        columns | {"fault_indicator": (("recording", "fault"), indicators)},
        {
            "recording": np.arange(1, len(rows) + 1),
            "file": ("recording", np.array([row["file"] for row in rows], str)),
            "fault": faults,
        },
    )
    trend["signal_rms"].attrs.update(units=units, long_name="rms")
    trend["fault_indicator"].attrs.update(units=units, long_name="fault indicator")
    return labelled(trend)
