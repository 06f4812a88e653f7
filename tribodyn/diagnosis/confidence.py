"""How sure a diagnosis is, and the warnings that say why."""

import re

from tribodyn.base.errors import note, warn
from tribodyn.diagnosis.doubts import PASSAGE, Doubt
from tribodyn.diagnosis.explanation import line_name
from tribodyn.diagnosis.faults import Examination
from tribodyn.diagnosis.rates import Rates
from tribodyn.diagnosis.soundness import NOISE
from tribodyn.io.recordings.read import Recording

#: An early fault may ring as high as this many times the fastest fault rate.
_HIGHEST_RINGING = 15
_LOUD_TONE = 9.81  #: m/s^2
_IN_STEP = 0.02  #: orders. The shaft's measured speed tells a whole one so closely.


def doubts_of(found: Examination, recording: Recording, rates: Rates, tracked: bool) -> list[Doubt]:
    """The doubts about what was given, and then those about the evidence. A tachometer makes it `tracked`."""
    doubts = []
    if rival := found.shaft.rival:
        reason = (
            f"the spectrum shows harmonics of {60 * rival:.0f} rpm, "
            f"far more than of the stated {60 * rates.shaft:.0f}"
        )
        advice = "If that is this shaft, correct operation.speed"
        if recording.sample_rate:
            fitting = recording.sample_rate * rates.shaft / rival
            advice += f", or else the sample rate, which would be {fitting:.0f} Hz"
        doubts.append(Doubt(reason, advice))
    elif not (found.turning or tracked):
        reason = f"nothing shows that the shaft turns at {60 * rates.shaft:.5g} rpm"
        doubts.append(Doubt(reason, "Check the speed and the sensor, or record with a tachometer"))
    elif not (found.turning or found.spectra["peak_frequency"].size):
        reason = "the shaft turns, but the signal has no line at all, as when a sensor is unplugged"
        doubts.append(Doubt(reason, "Check the sensor and its cable"))
    if recording.clipped and not found.fault:
        doubts.append(Doubt("the clipping may have cut off a fault's impacts", "Record with a wider range"))
    # Where nothing strikes no rate matters, and a sound bearing's tones at the guessed rates bear them out.
    if rates.guessed and (found.fault or (found.impacts > NOISE and not found.verdict.runner_up)):
        reason = "the number of elements is a guess, and with another the same lines would be another part's"
        doubts.append(Doubt(reason, "Give bearing.elements, or the maker's measurement.orders"))
    if recording.sample_rate is None:
        reason = (
            "a spectrum has no envelope, so it rests on the spectrum's own lines. Unless this is an envelope "
            "spectrum, that misses early faults and may take waviness for one"
        )
        doubts.append(
            Doubt(
                f"{reason}. {PASSAGE}" if found.fault == rates.passing else reason,
                "A time record would settle it",
            )
        )
    elif not found.fault and (found.bandwidth < _HIGHEST_RINGING * rates.fastest or not found.band):
        reason = f"it holds nothing above {found.bandwidth:.0f} Hz, where an early fault may ring"
        doubts.append(Doubt(reason, "Record at a higher sample rate, and without a low-pass filter"))
    is_open = not (found.fault or found.verdict.doubts or found.verdict.runner_up or recording.breaks)
    if is_open and (line := _ruling_line(found, rates)):
        reason = (
            f'the highest line is "{line}". A sound bearing may show that, but so may a spall whose '
            "ringing is slow, or lost in the noise"
        )
        doubts.append(Doubt(reason, "Compare its level with an earlier recording"))
    return doubts + list(found.verdict.doubts)


def _ruling_line(found: Examination, rates: Rates) -> str | None:
    """The highest peak, if it is a race's or an element's, with 1 g or else half of the peaks' power.

    Form errors make a crowd of softer tones. The passing rate does not count: it rules many a sound bearing.
    Nor does a whole order of the shaft, as a gear's or a fan's is.
    """
    if "peak_amplitude" not in found.spectra or not (heights := found.spectra["peak_amplitude"].values).size:
        return None
    if found.spectra["peak_amplitude"].attrs["units"] == "m/s^2":
        rules = heights.max() > _LOUD_TONE
    else:
        rules = heights.max() ** 2 > (heights**2).sum() / 2
    frequency = float(found.spectra["peak_frequency"].values[heights.argmax()])
    order = frequency / found.shaft.frequency
    if not rules or (found.shaft.measured and abs(order - round(order)) < _IN_STEP):
        return None
    likeliest = str(found.spectra["peak_candidates"].values[heights.argmax()]).split("; ")[0]
    is_passage = likeliest == line_name(rates.passing)
    return likeliest if re.search("race|element", likeliest) and not is_passage else None


def runner_up(found: Examination) -> str | None:
    """The next best explanation, perhaps at a rival speed. Beside a fault, it may be a sound bearing."""
    if found.verdict.runner_up or found.fault:
        return found.verdict.runner_up or "none"
    name, best = max(found.evidence.items(), key=lambda item: item[1].score * item[1].unbroken)
    return name if best.unbroken else None


def state(found: Examination, doubts: list[Doubt], rates: Rates) -> None:
    """Give the warnings and notes that go with a diagnosis."""
    other = runner_up(found)
    for number, doubt in enumerate(doubts):
        opening = "It is also doubtful" if number else f'The diagnosis "{found.fault or "none"}" is doubtful'
        aside = f' The runner-up is "{other}".' if other and not number else ""
        warn(f"{opening}: {doubt.reason}.{aside} {doubt.advice}.")
    if second := found.verdict.second_fault:
        frequency = found.evidence[second].frequency
        warn(
            f"The {second} frequency stands out too, at {frequency:.4g} Hz: there may be two faults. "
            "Inspect that part too."
        )
    listed = found.spectra["peak_candidates"].values
    has_line = any(line_name(rates.passing) in causes.split("; ") for causes in listed)
    if has_line and not found.fault and not doubts:
        note(
            f"There is a line at the {rates.passing} frequency, but no sign of a spall at that rate. "
            f"{PASSAGE}, so it is not called a fault."
        )
