"""The examination of one signal: its spectra, the faults in them, and what explains their peaks."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from tribodyn.base.arrays import Array, Progress, no_progress
from tribodyn.base.errors import InputError
from tribodyn.base.variables import labelled
from tribodyn.diagnosis import envelope
from tribodyn.diagnosis.doubts import Doubt
from tribodyn.diagnosis.explanation import candidates, explained_peaks, mains_of, ringing
from tribodyn.diagnosis.families import Evidence
from tribodyn.diagnosis.level import DERIVATIVES
from tribodyn.diagnosis.rates import Rates
from tribodyn.diagnosis.search import search
from tribodyn.diagnosis.shaft import Shaft
from tribodyn.diagnosis.soundness import HARD_IMPACTS, NO_IMPACTS
from tribodyn.diagnosis.tracking import at_even_angles, find_drift
from tribodyn.diagnosis.turning import shows_turning
from tribodyn.diagnosis.verdict import Verdict
from tribodyn.diagnosis.weighing import weighed
from tribodyn.io.recordings.read import Recording
from tribodyn.scenario.measurement_keys import Measurement

#: The fewest turns of the shaft that can tell the rates apart.
LEAST_TURNS = 8
_SHOWN_TURNS, _MOST_SHOWN = 6, 200_000


class Examination(NamedTuple):
    verdict: Verdict
    shaft: Shaft
    band: envelope.Envelope | None  #: None for a spectrum, or where nothing rings
    spectra: xr.Dataset
    as_fault: Verdict  #: the verdict, had a sound bearing's own vibration not been considered
    lowest_ringing: float  #: Hz, where the bands begin
    strikes: float | None  #: the rms of that verdict's ringing in m/s^2, if the unit is known
    impacts: float  #: the highest kurtosis of a band
    turning: bool  #: it shows a fault, or that the shaft turns, or is a spectrum
    bandwidth: float  #: Hz, up to which the record holds vibration
    drift: float = 0.0  #: the range of the speed over its mean, if the signal itself was followed

    @property
    def fault(self) -> str | None:
        return self.verdict.fault

    @property
    def evidence(self) -> dict[str, Evidence]:
        return self.verdict.evidence


def examine(
    recording: Recording,
    rates: Rates,
    given: Measurement,
    progress: Progress = no_progress,
    steady: bool = False,
) -> Examination:
    """Search a time record's envelopes, or an exported spectrum itself, and explain the spectrum's peaks.

    A drift of the speed is followed, unless it is known to be `steady` or the fault is clear as it is. The
    slow bands are searched last: a machine's tones beat there, so what they alone show is doubtful.
    """
    if (rate := recording.sample_rate) is None:
        return _examine(recording, rates, given, progress)
    check_record(recording.values.size, rate, rates)
    found = _examine(recording, rates, given, progress)
    is_clear = found.fault and not found.verdict.doubts
    if (
        not (steady or is_clear or recording.breaks)
        and (turns := find_drift(recording.values, rate, rates)) is not None
    ):
        values, rate = at_even_angles(recording.values, rate, turns)
        even = recording._replace(values=values, sample_rate=rate)
        if _is_sharper(followed := _examine(even, rates, given), found):
            recording, found = even, followed._replace(drift=float(np.ptp(turns.speeds) / turns.mean_speed))
    if found.as_fault.fault:
        return found
    slow = _examine(recording, rates, given, slow=True)
    # Down there an off-size element looks like the cage, and only its level tells a spall from the passage.
    if slow.fault == "cage" or (slow.fault == rates.passing and recording.units not in DERIVATIVES):
        return found
    if not slow.fault:
        unexplained = (
            slow.verdict.doubts
            if slow.impacts > (NO_IMPACTS if slow.verdict.runner_up else HARD_IMPACTS)
            else ()
        )
        runner_up = found.verdict.runner_up or slow.verdict.runner_up
        doubts = found.verdict.doubts or unexplained
        return found._replace(verdict=found.verdict._replace(runner_up=runner_up, doubts=doubts))
    reason = "it shows only among the lowest harmonics, where waviness and a machine's tones beat too"
    doubts = (
        Doubt(reason, "Record with less noise, or on a stiffer part of the housing"),
        *slow.verdict.doubts,
    )
    return slow._replace(verdict=slow.verdict._replace(doubts=doubts), drift=found.drift)


def _is_sharper(followed: Examination, as_recorded: Examination) -> bool:
    """Following a true drift makes the lines higher, and following noise makes them lower."""
    both = followed, as_recorded
    verdicts = [each.as_fault for each in both]
    if any(each.fault for each in verdicts):
        after, before = (each.evidence[each.fault].score if each.fault else 0.0 for each in verdicts)
        return after > before
    after, before = (float((each.spectra["peak_amplitude"] ** 2).sum()) for each in both)
    return followed.shaft.measured and after > before


def _examine(
    recording: Recording,
    rates: Rates,
    given: Measurement,
    progress: Progress = no_progress,
    slow: bool = False,
) -> Examination:
    found = search(recording, rates, mains_of(given), progress, slow)
    levels, rate = found.indicators(), recording.sample_rate
    verdict, as_fault, strikes, impacts = weighed(found, levels)
    spectra = xr.Dataset({"amplitude": ("frequency", found.amplitudes)}, {"frequency": found.frequency})
    if rate is not None:
        last = recording.values[max(recording.breaks, default=0) :]
        start = last[: min(int(_SHOWN_TURNS * rate / rates.shaft), _MOST_SHOWN)]
        spectra["signal"] = xr.DataArray(start, {"time": np.arange(start.size) / rate})
    fault, top = verdict.fault, float(found.frequency[-1])
    band = found.bands[verdict.evidence[fault].row if fault else 0] if found.bands else None
    if band:
        axis = found.spectra.step * np.arange(band.depth.size)
        spectra["envelope"] = xr.DataArray(band.depth, {"envelope_frequency": axis})
        spectra["envelope"].attrs.update(band_low=band.low, band_high=band.high, whitened=int(band.whitened))
    causes = candidates(rates, given)
    if fault:
        causes += ringing(fault, verdict.evidence[fault].frequency, found.shaft.frequency, rates, top)
    spectra = spectra.merge(explained_peaks(found.raw, causes, rates.shaft, 6 * rates.fastest))
    spectra = _labelled(spectra, recording, rates, verdict.evidence, levels.max(axis=1))
    turning = bool(fault or slow or not rate) or shows_turning(found, verdict.evidence, impacts <= NO_IMPACTS)
    bandwidth = found.raw.bandwidth(rates.fastest / 2) if rate else top
    return Examination(
        verdict,
        found.shaft,
        band,
        spectra,
        as_fault,
        found.lowest_ringing,
        strikes,
        impacts,
        turning,
        bandwidth,
    )


def check_record(count: int, rate: float, rates: Rates) -> None:
    if rate < 6 * rates.fastest:
        raise InputError(
            f"a sample rate of {rate:.6g} Hz is too low for faults at up to {rates.fastest:.4g} Hz. "
            f"It takes {6 * rates.fastest:.0f} Hz: check the rate, the unit of time and operation.speed"
        )
    if (turns := count / rate * rates.shaft) < LEAST_TURNS:
        raise InputError(
            f"the recording lasts {count / rate:.3g} s, or {turns:.2g} turns of the shaft. It takes "
            f"{LEAST_TURNS} or more to tell faults apart: check the sample rate and operation.speed, "
            "or give more snapshots together"
        )


def _labelled(
    spectra: xr.Dataset, recording: Recording, rates: Rates, evidence: dict[str, Evidence], levels: Array
) -> xr.Dataset:
    spectra = spectra.assign_coords(fault=list(rates.faults)).assign(
        kinematic_fault_frequency=("fault", list(rates.faults.values())),
        found_frequency=("fault", [each.frequency * bool(each.harmonics) for each in evidence.values()]),
        found_harmonics=("fault", [each.harmonics for each in evidence.values()]),
        found_height=("fault", [each.height for each in evidence.values()]),
        fault_indicator=("fault", levels),
        shaft_frequency=rates.shaft,
    )
    for name, words in (
        ("signal", "signal"),
        ("amplitude", "amplitude"),
        ("peak_amplitude", "amplitude of a peak"),
        ("fault_indicator", "fault indicator"),
    ):
        if name in spectra:
            spectra[name].attrs.update(units=recording.units, long_name=words)
    return labelled(spectra.assign_attrs(channel=recording.channel))
