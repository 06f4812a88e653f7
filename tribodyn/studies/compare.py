"""`compare`: a measured vibration, diagnosed and explained, beside the simulation of the same bearing."""

import os
from typing import Any

import numpy as np
import xarray as xr

from tribodyn.base.arrays import Reporter, silent
from tribodyn.base.errors import InputError, SolverError, collect_warnings, note, pass_on, warn
from tribodyn.base.units import FREQUENCY, parse_quantity
from tribodyn.diagnosis import confidence, trend
from tribodyn.diagnosis.faults import LEAST_TURNS, Examination, examine
from tribodyn.diagnosis.sensor import (
    can_simulate,
    defects_key,
    defects_of,
    measurement_of,
    running_bearings,
    sensor_signal,
)
from tribodyn.diagnosis.series import Case, Series
from tribodyn.io.recordings.read import Recording
from tribodyn.io.results import Source
from tribodyn.scenario.scenario import load_scenario
from tribodyn.simulation.limits import TooLongError
from tribodyn.studies.study import Study, studying

#: The width and depth of the defect that is simulated for a diagnosis, over the element's diameter.
_DEFECT_WIDTH, _DEFECT_DEPTH = 0.04, 0.01
_LISTED_PEAKS = 6
MAX_RECORDINGS = 50_000


def compare(
    scenario: Source,
    recording: Any,
    *,
    sample_rate: float | str | None = None,
    channel: str | int | None = None,
    progress: Reporter = silent,
) -> xr.DataTree:
    """Name the fault in a recording, or `none`, say how sure that is, and explain its spectrum's peaks.

    A scenario with a [rotor] or a [shaft] is simulated too: with its own defects, or else with the fault
    just found. On shafts, every bearing is tried at its own speed, and the summary names the
    `faulty_bearing`.

    Parameters
    ----------
    scenario : scenario
        A scenario, or its file or shipped name. It needs a speed, and a geometry or fault orders.
    recording : path, array, xarray data or list
        A file, a NumPy array, or xarray data such as the result of `waveform`. A list of them, oldest
        first, gives a trend: the first is the healthy baseline, and the last is diagnosed. Snapshots that
        are each too short are pooled: up to 20 as one, and more as a trend of pools.
    sample_rate : float or str, optional
        In Hz, or text such as "12 kHz". It overrides the recording's own.
    channel : str or int, optional
        A name, or a number from 1, where the recording has several.
    progress : callable, optional
        Called with a stage's name and the fraction of it that is done.

    Returns
    -------
    xarray.DataTree
        The groups `measured`, `simulated` and `trend`, with frequencies in Hz and amplitudes in SI
        units.

    Examples
    --------
    >>> import tribodyn as td
    >>> spall = {"on": "inner-race", "width": "0.3 mm", "depth": "0.1 mm"}
    >>> signal = td.waveform(td.load_scenario("cwru-6205", {"defects": [spall]}), duration="1 s", noise=0.3)
    >>> td.summary(td.compare("cwru-6205", signal))["diagnosis"]
    'inner-race'
    """
    scenario = load_scenario(scenario)
    sources = _sources(recording)
    options = {"sample_rate": None if sample_rate is None else _hertz(sample_rate), "channel": channel}
    scenario = scenario.set(
        {f"measurement.{key}": value for key, value in options.items() if value is not None}
    )
    with collect_warnings() as messages:
        series = Series(trend.in_order(sources), scenario, progress)
        cases = series.cases()
    last = cases[-1]
    stated: dict[str, Any] = {"measurement.channel": last.recording.channel} if len(sources) == 1 else {}
    if len(sources) == 1 and scenario.operation.end_speed is None:
        stated["operation.speed"] = last.scenario.operation.speed
    if scenario.measurement.speed_file:  # A result's scenario opens no file.
        stated |= {"measurement.speed_file": None, "measurement.speed_channel": None}
    with studying("compare", scenario.set(stated)) as study:
        for message in messages:
            pass_on(message)
        _conclude(study, series, cases)
        if can_simulate(scenario):
            _add_simulation(study, last, progress)
    return study.result()


def _sources(recording: Any) -> list[Any]:
    several = isinstance(recording, list | tuple) and not all(
        isinstance(each, int | float) for each in recording[:1]
    )
    sources = list(recording) if several or (isinstance(recording, list) and not recording) else [recording]
    if not 0 < len(sources) <= MAX_RECORDINGS:
        raise InputError(f"give from 1 to {MAX_RECORDINGS} recordings, not {len(sources)}")
    for source in sources:
        if isinstance(source, str | os.PathLike) and not os.path.isfile(source):
            raise InputError(f"{source}: no such file")
    return sources


def _hertz(sample_rate: float | str) -> float:
    try:
        rate = parse_quantity(sample_rate, FREQUENCY) if isinstance(sample_rate, str) else float(sample_rate)
        if not 1 <= rate <= 1e9:
            raise InputError("must be from 1 Hz to 1 GHz")
    except InputError as error:
        raise InputError(f"sample rate {sample_rate!r}: {error}") from None
    return rate


def _conclude(study: Study, series: Series, cases: list[Case]) -> None:
    """Judge each case against the first, and state the last one's diagnosis."""
    last = cases[-1]
    same_units = len({case.recording.units for case in cases}) == 1
    judged = series.all_judged(cases, same_units)
    bearing, found, doubts, _ = judged[-1]
    confidence.state(found, doubts, last.rates[bearing])
    study.summary = _summary(found, last, bearing, bool(doubts)) | _listed_peaks(found.spectra)
    study.groups["measured"] = found.spectra.assign_attrs(file=series.rows[-1]["file"])
    if wild := series.wild_samples:
        study.summary["wild_samples"] = wild
        warn(
            f"{wild} wild samples, each far from its neighbours, are taken for the logger's glitches and "
            "replaced. Check the logger and its cable."
        )
    if len(series.rows) > 1:
        study.summary["recordings"] = len(series.rows)
    if len(last.numbers) > 1:
        note(f"Each snapshot is too short alone, so the spectra of {len(last.numbers)} are averaged.")
    if len(cases) == 1:
        return
    if fault := judged[0].found.fault:
        warn(f"The first recording counts as healthy, but on its own it shows a fault: {fault}.")
    if not same_units:
        warn("The recordings are in different units, so their levels cannot be compared.")
    rows, onset = series.history(cases, judged, same_units)
    study.groups["trend"] = trend.trend_of(
        rows, list(last.rates[bearing].faults), last.recording.units if same_units else "1"
    )
    study.summary["first_detection"] = None if onset is None else onset + 1


def _summary(found: Examination, case: Case, bearing: str, doubtful: bool) -> dict[str, Any]:
    fault, band, rates = found.fault, found.band, case.rates[bearing]
    where = {
        "faulty_bearing": bearing if fault else None,
        "sensor_bearing": case.scenario.measurement.bearing,
    }
    evidence = found.evidence[fault] if fault else None
    return {
        "diagnosis": fault or "none",
        **(where if bearing else {}),
        "confidence": "doubtful" if doubtful else "clear",
        "runner_up": confidence.runner_up(found) if doubtful else None,
        "second_fault": found.verdict.second_fault,
        "measured_fault_frequency": evidence.frequency if evidence else None,
        "measured_fault_order": evidence.frequency / found.shaft.frequency if evidence else None,
        "simulated_fault_frequency": None,
        "kinematic_fault_frequency": rates.faults[fault] if fault else None,
        "modulation_depth": evidence.height if evidence and band else None,
        "band_low": band.low if band else None,
        "band_high": band.high if band else None,
        "shaft_frequency": rates.shaft,
        "measured_shaft_frequency": found.shaft.frequency if found.shaft.measured else None,
    } | case.facts


def _listed_peaks(peaks: xr.Dataset) -> dict[str, str]:
    # Half of the places go to the peaks that something explains, which resonances often dwarf.
    by_height = np.argsort(-peaks["peak_amplitude"].values).tolist()
    explained = [index for index in by_height if peaks["peak_candidates"].values[index]][: _LISTED_PEAKS // 2]
    listed = sorted(list(dict.fromkeys(explained + by_height))[:_LISTED_PEAKS], key=by_height.index)
    found = {}
    for place, index in enumerate(listed, 1):
        frequency, order, causes = (
            peaks[f"peak_{name}"].values[index] for name in ("frequency", "order", "candidates")
        )
        found[f"peak_{place}"] = f"{frequency:.5g} Hz, order {order:.2f}: {causes or 'no candidate'}"
    return found


def _add_simulation(study: Study, case: Case, progress: Reporter) -> None:
    """A simulation that fails does not take the diagnosis with it."""
    scenario, diagnosis = case.scenario, study.summary["diagnosis"]
    fault = None if diagnosis == "none" else diagnosis
    bearing = study.summary.get("faulty_bearing") or next(iter(case.rates))
    try:
        if fault == "cage" and not defects_of(scenario):
            note("A cage fault is not modelled, so the simulated bearing is healthy.")
        elif fault and not defects_of(scenario):
            loaded = running_bearings(scenario)[bearing]
            size = loaded.bearing.element_diameter
            defect = {"on": fault, "width": _DEFECT_WIDTH * size, "depth": _DEFECT_DEPTH * size}
            defect |= {"angle": loaded.direction} if fault == "outer-race" else {}
            scenario = scenario.set(defects_key(bearing), [defect])
            study.assumed.append(f"the simulated defect: on the {fault}, {defect['width'] * 1e3:.2g} mm wide")
        if scenario.meshes and not (scenario.dynamics.duration or scenario.dynamics.cage_cycles):
            # A train's own length is too short for its slow shafts.
            analysed = (LEAST_TURNS + 1) / case.rates[bearing].shaft
            scenario = scenario.set(
                {"dynamics.duration": 1.2 * analysed, "dynamics.analysed_duration": analysed}
            )
        sensed = sensor_signal(scenario, progress)
        record = Recording(sensed.name, sensed.acceleration, "m/s^2", sensed.sample_rate)
        simulated = examine(record, case.rates[bearing], measurement_of(scenario), steady=True)
    except (SolverError, InputError) as error:
        say = note if isinstance(error, TooLongError) and not case.scenario.dynamics.duration else warn
        say(f"There is no simulation to compare with: {error}")
        return
    study.assumed += sensed.assumed
    study.groups["simulated"] = simulated.spectra
    modelled = [defect.on for name, defect in defects_of(scenario) if name == bearing]
    shown = next((each for each in (fault, simulated.fault, *modelled) if each in modelled), None)
    if shown and simulated.evidence[shown].harmonics >= 2:
        study.summary["simulated_fault_frequency"] = simulated.evidence[shown].frequency
    elif shown:
        note(f"The simulated {shown} defect does not show in the simulated envelope.")
    if modelled and fault not in modelled:
        warn(f"The scenario's defect is on the {modelled[0]}, but the diagnosis is {diagnosis}.")
    elif not modelled and (elsewhere := defects_of(scenario)):
        warn(
            f"The scenario's defect is in the bearing {elsewhere[0][0]}, but the diagnosis finds none there."
        )
