"""What tells a sound bearing, and what "none" must earn before it is clear.

A spall strikes, and so raises the kurtosis of the band that rings. A sound bearing's form errors make tones
instead. Those beat at the same rates as the faults, but a crowd of tones has the kurtosis of noise.
"""

import numpy as np

from tribodyn.diagnosis.doubts import EARLIER, Doubt, unexplained
from tribodyn.diagnosis.envelope import Envelope
from tribodyn.diagnosis.families import HARMONICS, Spectra
from tribodyn.diagnosis.periods import PLAIN_PERIOD
from tribodyn.diagnosis.rates import SLIP, Rates
from tribodyn.diagnosis.verdict import Verdict

#: Noise has a kurtosis of 3, and the highest of many bands' scatters up to the first of these. The elements'
#: way through the load zone raises a sound bearing's up to the second. Over the third there are impacts, and
#: over the last, twice that of noise, they are more than a sound machine's rattle.
NOISE, NO_IMPACTS, SOME_IMPACTS, HARD_IMPACTS = 3.3, 3.6, 4.0, 6.0
#: A band counts if it spans this share of the range, and has the second share of the record's power.
_WIDE, _AUDIBLE = 0.1, 1e-4
_FEW_TONES = 2.5  #: Three equal tones have this kurtosis.
#: Tones hardly ever swell in unison by the first number of standard errors, and often stay under the second.
_IN_UNISON, _FAINT_UNISON = 6.0, 3.0
_BESIDE = 0.2  #: Another part's rate shows too from this share of a fault's height.


def impacts_of(bands: list[Envelope], variance: float) -> float:
    """The highest kurtosis of a wide band. A few ruling tones are taken out."""
    widest = max((each.high - each.low for each in bands), default=0)
    ruled = {(each.low, each.high) for each in bands if not each.whitened and each.kurtosis < _FEW_TONES}
    counted = [
        each.kurtosis
        for each in bands
        if each.high - each.low > _WIDE * widest
        and each.power > _AUDIBLE * variance
        and each.whitened == ((each.low, each.high) in ruled)
    ]
    return max(counted, default=3.0)


def among_tones(
    verdict: Verdict, unison: dict[str, float], impacts: float, spectra: Spectra, shaft: float, brief: bool
) -> Verdict:
    """A fault's verdict, if its lines may be only the beats of tones. `unison` is by part, but the cage."""
    fault, evidence = verdict.fault, verdict.evidence
    assert fault
    strongest, own = max(unison, key=lambda name: unison[name]), unison.get(fault, 0)
    stands_out = unison[strongest] > max(_IN_UNISON, 2 * own) and evidence[strongest].unbroken
    if stands_out and impacts <= HARD_IMPACTS:
        doubt = Doubt(f"the {fault} rate shows more, but only as when a sound bearing's tones beat", EARLIER)
        return Verdict(strongest, evidence, fault, None, (doubt,))
    # A spall shows at one part's rate, and form errors at several. Two parts may share a rate.
    is_alone = not any(
        each.convincing or (each.harmonics >= 2 and each.height > _BESIDE * evidence[fault].height)
        for name, each in evidence.items()
        if name in unison and abs(each.frequency / evidence[fault].frequency - 1) > SLIP
    )
    strikes = own > (_FAINT_UNISON if is_alone else _IN_UNISON)
    if impacts > SOME_IMPACTS and own < _FAINT_UNISON and fault != "cage":
        reason = f"the {fault} rate shows as when tones beat, so the impacts may have another cause"
        return verdict._replace(doubts=(*verdict.doubts, Doubt(reason, "Record for longer")))
    if impacts > (NO_IMPACTS if strikes else SOME_IMPACTS):
        return verdict
    reason = f"the {fault} rate shows without plain impacts, as when a sound bearing's tones beat"
    doubts = (Doubt(reason, EARLIER),)
    if strikes:
        return verdict._replace(doubts=verdict.doubts + doubts)
    if brief:  # Slight impacts are the tones' own if those show plainly, and not in unison.
        is_faint = max(each.score for each in evidence.values()) < PLAIN_PERIOD
        may_hide = impacts > NOISE and (is_faint or unison[strongest] > _FAINT_UNISON)
    else:
        may_hide = is_alone or _may_mask(verdict, spectra, shaft)
    return Verdict(None, evidence, fault, None, doubts if may_hide or impacts > NO_IMPACTS else ())


def _may_mask(verdict: Verdict, spectra: Spectra, shaft: float) -> bool:
    """Whether something in step with the shaft modulates the bands far more than the bearing does.

    A spall then need not raise the kurtosis. The bearing's own tones beat at the shaft's rates too, about
    as much as at their own.
    """
    plain = ~spectra.whitened
    power = (spectra.heights[plain] ** 2 * (spectra.ratio[plain] > spectra.least_ratio)).sum(axis=0)
    rates = [each.frequency for name, each in verdict.evidence.items() if name != "cage" and each.harmonics]
    own = spectra.at(power, np.outer(rates or [0], np.arange(1, HARMONICS + 1))).sum()
    return bool(2 * own < spectra.at(power, np.arange(shaft, spectra.top, shaft)).sum())


def left_over(
    verdict: Verdict, spectra: Spectra, rates: Rates, mains: list[float], impacts: float, brief: bool
) -> list[Doubt]:
    """The impacts and the lines that "none" leaves unexplained."""
    has_lines = impacts > NOISE and not (verdict.runner_up or brief)
    if has_lines and (foreign := unexplained(spectra, rates, mains, impacts > HARD_IMPACTS)):
        return foreign
    if impacts > (SOME_IMPACTS if brief and not verdict.runner_up else HARD_IMPACTS):
        reason = f"there are impacts, with a kurtosis of {impacts:.1f} in one band where noise has 3"
        if brief:
            return [Doubt(f"{reason}, and the records are too short to tell their rate", "Record for longer")]
        advice = (
            "Check that the speed is steady, or record with a tachometer. Look for dirt, a rub or a knock"
        )
        return [Doubt(f"{reason}, and they keep to no rate of this bearing", advice)]
    if impacts <= NOISE or verdict.runner_up:
        return []
    if impacts <= NO_IMPACTS and not _may_mask(verdict, spectra, rates.shaft):
        return []
    return [
        Doubt(f"the {name} rate shows faintly, and there are slight impacts", EARLIER)
        for name, each in verdict.evidence.items()
        if name != "cage" and each.harmonics >= HARMONICS
    ][:1]
