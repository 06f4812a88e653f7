"""A search's verdict: the fault that it shows, unless that is a sound bearing's own vibration."""

from typing import NamedTuple

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.diagnosis.carrier import on_a_tone
from tribodyn.diagnosis.harmonics import lone_line, lone_series
from tribodyn.diagnosis.level import DERIVATIVES, at_its_level, kink_level, strikes_of
from tribodyn.diagnosis.passage import outweighs_kinks, weigh_passage
from tribodyn.diagnosis.periods import judge_snapshots
from tribodyn.diagnosis.search import Search
from tribodyn.diagnosis.shaft import Shaft
from tribodyn.diagnosis.soundness import NO_IMPACTS, among_tones, impacts_of, left_over
from tribodyn.diagnosis.unison import unison
from tribodyn.diagnosis.verdict import Verdict, judge

_KINKS_MARGIN = 2.0


class Weighed(NamedTuple):
    verdict: Verdict
    as_fault: Verdict  #: the verdict, had the elements' passage and the level not been considered
    strikes: float | None  #: the rms of that verdict's ringing in m/s^2, if the unit is known
    impacts: float  #: the highest kurtosis of a band


def weighed(search: Search, levels: Array) -> Weighed:
    """`levels` are the search's indicators."""
    spectra, rates, shaft, mains = search.spectra, search.rates, search.shaft, search.mains
    judged = judge_snapshots if search.brief and search.bands else judge
    verdict = judged(spectra, rates, shaft, mains)
    found = _beside_sound(search, verdict, levels) if search.bands else Weighed(verdict, verdict, None, 3.0)
    verdict = found.verdict
    if search.bands and not (verdict.fault or verdict.doubts):
        doubts = left_over(verdict, spectra, rates.at(shaft.frequency), mains, found.impacts, search.brief)
        if not (doubts or search.slow):
            doubts = lone_series(search) or ([] if verdict.runner_up else lone_line(search))
        verdict = verdict._replace(doubts=tuple(doubts))
    if shaft.rival and (other := judged(spectra, rates, Shaft(shaft.rival, True), mains).fault):
        verdict = verdict._replace(runner_up=other if other != verdict.fault else verdict.runner_up)
    return found._replace(verdict=verdict)


def _beside_sound(search: Search, verdict: Verdict, levels: Array) -> Weighed:
    rates, bands, variance = search.rates, search.bands, float(search.recording.values.var())
    impacts = impacts_of(bands, variance)
    if not verdict.fault:
        if not search.brief:
            verdict = on_a_tone(verdict, bands, search.spectra, rates, search.shaft)
        return Weighed(verdict, verdict, None, impacts)
    as_fault = _among_tones(search, verdict, impacts)
    if as_fault.fault:
        verdict, strikes = _at_its_level(search, as_fault, levels, impacts)
    elif verdict.fault == rates.passing and as_fault.doubts:
        # What tones leave in doubt may surely be the passage.
        verdict, strikes = _at_its_level(search, verdict, levels, impacts)
        if verdict.fault or verdict.doubts:
            verdict = as_fault
    else:
        verdict, strikes = as_fault, None
    derivatives = DERIVATIVES.get(search.recording.units)
    if not verdict.fault and as_fault.fault == rates.passing and derivatives is not None:
        # The passage explains the impacts in every band that rings no harder than its kinks can.
        most = _KINKS_MARGIN * kink_level(rates.faults[rates.passing])
        harder = [each for each in bands if each.power**0.5 * (2 * np.pi * each.low) ** derivatives > most]
        impacts = impacts_of(harder, variance)
    return Weighed(verdict, as_fault, strikes, impacts)


def _among_tones(search: Search, verdict: Verdict, impacts: float) -> Verdict:
    assert verdict.fault
    band, shaft = search.bands[verdict.evidence[verdict.fault].row], search.shaft.frequency
    tried = {
        name: verdict.evidence[name].frequency or rate
        for name, rate in search.rates.at(shaft).faults.items()
        if name != "cage"
    }
    in_step = unison(search.recording, tried, search.lowest_ringing)
    impacts = impacts if band.whitened else max(impacts, band.kurtosis)
    return among_tones(verdict, in_step, impacts, search.spectra, shaft, search.brief)


def _at_its_level(
    search: Search, verdict: Verdict, levels: Array, impacts: float
) -> tuple[Verdict, float | None]:
    """A fault's verdict beside the passage of the elements, and the rms of its strikes."""
    rates, frequency, strikes = search.rates, search.frequency, None
    rate, derivatives = verdict.evidence[rates.passing].frequency, DERIVATIVES.get(search.recording.units)
    acceleration = search.amplitudes * (2 * np.pi * frequency) ** (derivatives or 0)
    if derivatives is not None:
        lows = np.array([each.low for each in search.bands])
        own = list(rates.faults).index(verdict.fault or "")
        strikes = strikes_of(levels[own] * (2 * np.pi * lows) ** derivatives, lows, rates, search.slow)
        sure = verdict.fault == rates.passing and not outweighs_kinks(search, acceleration, strikes, rate)
        verdict = at_its_level(verdict, frequency, acceleration, strikes, rates, sure)
    if verdict.fault != rates.passing:
        return verdict, strikes
    sound, doubt = weigh_passage(search, acceleration, strikes, rate)
    if sound:
        return verdict.as_sound(sound, rates, sure=derivatives is not None or impacts <= NO_IMPACTS), strikes
    return verdict._replace(doubts=(doubt, *verdict.doubts) if doubt else verdict.doubts), strikes
