"""What the level of a vibration says, where its unit is known. The limits were set on simulated machines."""

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.diagnosis.doubts import Doubt
from tribodyn.diagnosis.rates import Rates
from tribodyn.diagnosis.verdict import Verdict

DERIVATIVES = {"m": 2, "m/s": 1, "m/s^2": 0}  #: that make an acceleration of each unit
UNFELT = 1e-4  #: m/s^2, or 10 ug. An rms under this is lost in the noise of a machine's accelerometer.
#: A machine is too still to hold a spall if its rms acceleration is under this length, about a raceway's
#: roughness, times the square of the passing rate in rad/s; and under the second, in m/s^2, since a fast and
#: heavy rotor hardly follows a spall.
_FAINT, _BARELY_FELT = 1e-7, 0.05
#: The rms of the kinks' ringing grows with the passing rate. It stays under this many m/s^2 for each Hz, and
#: under the second in all.
_KINK_PER_HERTZ, MOST_KINK = 3e-3, 0.25
#: A tiny spall's strikes are no harder than that, but they have this share of the record's rms, and at least
#: the second in m/s^2.
RULING, _SOFTEST = 1 / 3, 0.02
_USUAL_KINK = 0.1  #: of the kinks' highest level. Only a narrow load zone gives more.
_ABOVE_PASSAGE = 3  #: times the fastest fault rate


def rms_of(amplitudes: Array) -> float:
    """Under a Hann window, the squares of the peak amplitudes sum to three times the mean square."""
    return float(np.sqrt((amplitudes**2).sum() / 3))


def kink_level(rate: float) -> float:
    """The most rms, in m/s^2, that elements which pass at this rate ring a sound machine with."""
    return min(_KINK_PER_HERTZ * rate, MOST_KINK)


def strikes_of(levels: Array, lows: Array, rates: Rates, slow: bool) -> float | None:
    """The rms of a fault's ringing, if it can be told. `levels` has it in m/s^2, in bands from `lows` up."""
    if not slow:
        return float(levels.max()) or None
    # The lowest bands hold the passage itself, and the next its tail. Only hard strikes stand out from that.
    rms = float(levels[lows >= _ABOVE_PASSAGE * rates.fastest].max(initial=0))
    return rms if rms > kink_level(rates.faults[rates.passing]) else None


def strikes_rule(strikes: float | None, acceleration: Array) -> bool:
    """Whether a spectrum is largely that of strikes with this rms. Both are in m/s^2."""
    return strikes is not None and strikes > max(RULING * rms_of(acceleration), _SOFTEST)


def at_its_level(
    verdict: Verdict, frequency: Array, acceleration: Array, strikes: float | None, rates: Rates, sure: bool
) -> Verdict:
    """A fault's verdict, given the spectrum and the rms of the strikes' ringing, both in m/s^2.

    Only where it has the shape of the elements' passage can a low level make `sure` that it is no fault.
    """
    rate = rates.faults[rates.passing]
    rms = rms_of(acceleration[frequency > rate / 2])
    faint = rms < min(_FAINT * (2 * np.pi * rate) ** 2, _BARELY_FELT)
    # A sound bearing seldom mimics another part's fault clearly. Then it may be the unit that is wrong.
    mimicked = verdict.fault == rates.passing or verdict.doubts or rms < UNFELT
    if faint and mimicked and not strikes_rule(strikes, acceleration):
        why = "the whole vibration is too faint for a spall"
        return verdict._replace(second_fault=None).as_sound(why, rates, sure)
    if strikes is None or strikes > kink_level(rate):
        return verdict
    if (
        verdict.fault == rates.passing
        and strikes < _USUAL_KINK * kink_level(rate)
        and not verdict.second_fault
    ):
        return verdict.as_sound("its strikes are as soft as most bearings' kinks", rates, sure)
    if strikes < _SOFTEST or (verdict.fault == rates.passing and not strikes_rule(strikes, acceleration)):
        reason = f"its strikes have an rms of {strikes:.2g} m/s^2, which a sound bearing's elements can give"
        doubt = Doubt(reason, "Check the unit, and compare with an earlier recording")
        return verdict._replace(doubts=(*verdict.doubts, doubt))
    return verdict
