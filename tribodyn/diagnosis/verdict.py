"""Which fault the envelope spectra show: the families that fit, less those that others explain."""

from typing import NamedTuple

import numpy as np

from tribodyn.diagnosis.doubts import (
    EARLIER,
    PASSAGE,
    SAME,
    SWELL,
    Doubt,
    element_keeps_step,
    has_sidebands,
    lookalikes,
    rivals,
    weaknesses,
)
from tribodyn.diagnosis.families import DOMINANCE, HARMONICS, Evidence, Spectra
from tribodyn.diagnosis.rates import SLIP, Rates
from tribodyn.diagnosis.shaft import Shaft

#: A lightly loaded bearing skids. Its cage then lags by up to this share, beyond ordinary slip.
_SKID = 0.03
#: A cage strikes so seldom that its energy spreads over many harmonics.
_CAGE_HARMONICS = 16
#: A family may be up to this harmonic of a slow knock, such as a belt's joint gives.
_MOST_PARTS = 40
#: A second family is a fault of its own if it is this much higher than the first one's sidebands around it.
_OWN = 2.0
#: It takes at least this depth of modulation.
_SECOND_DEPTH = 0.25
#: Sidebands that are this many times lower than their family are only a ripple of the cage.
_RIPPLE = 50.0
#: Three humps of twice the power beside them need no other support.
_HIGH_HUMPS = 3 * np.log(2)


class Verdict(NamedTuple):
    fault: str | None
    evidence: dict[str, Evidence]
    runner_up: str | None = None  #: the next best explanation
    second_fault: str | None = None  #: another fault with evidence of its own
    doubts: tuple[Doubt, ...] = ()

    def as_sound(self, why: str, rates: Rates, sure: bool = False) -> "Verdict":
        """This verdict, once its lines have proved to be those of a sound bearing, perhaps for `sure`."""
        second, passing = self.second_fault, self.fault == rates.passing
        if passing and second and self.evidence[second].height > self.evidence[rates.passing].height:
            doubt = Doubt(f"the {self.fault} rate is stronger. {PASSAGE}", EARLIER)
            return Verdict(second, self.evidence, self.fault, None, (doubt,))
        reason = f"the {self.fault} rate shows, but {why}" + (f". {PASSAGE}" if passing else "")
        return Verdict(
            None, self.evidence, second or self.fault, None, () if sure else (Doubt(reason, EARLIER),)
        )


def search_range(name: str, rates: Rates, shaft: Shaft) -> tuple[float, float]:
    """Where a fault's fundamental may lie. `rates` are at the shaft's frequency."""
    reach = SLIP + (SLIP / 2 if shaft.measured else rates.tolerance)
    lag = _SKID * (name != "inner-race" and shaft.measured)
    return (1 - reach - lag) * rates.faults[name], (1 + reach) * rates.faults[name]


def judge(spectra: Spectra, rates: Rates, shaft: Shaft, mains: list[float]) -> Verdict:
    rates = rates.at(shaft.frequency)
    evidence = {}
    for name in rates.faults:
        count = _CAGE_HARMONICS if name == "cage" else HARMONICS
        evidence[name] = spectra.family(*search_range(name, rates, shaft), shaft.frequency, count)
    cage = evidence["cage"]
    for name, found in evidence.items():
        if (
            found.convincing
            and name != "cage"
            and _is_part_of_another(name, found, cage, spectra, rates, shaft)
        ):
            evidence[name] = found._replace(convincing=False)
    for name in [name for name in evidence if _is_sideband(name, evidence, spectra, rates)]:
        evidence[name] = evidence[name]._replace(convincing=False)
    if twin := _worse_twin(evidence, spectra, rates):
        evidence[twin] = evidence[twin]._replace(convincing=False)
    evidence["element"] = _with_bursts(evidence, spectra, rates)
    # The cage's rate modulates the other faults, so it comes last.
    ranked = sorted(
        evidence, key=lambda name: (evidence[name].convincing, name != "cage", evidence[name].score)
    )
    fault, *others = reversed(ranked)
    if not evidence[fault].convincing:
        return Verdict(None, evidence)
    seconds = [name for name in others if name != "cage" and _is_own(name, fault, evidence, spectra, rates)]
    second = seconds[0] if seconds else None
    if fault == "cage" and second:
        reason = "it shows among the cage's harmonics, so the cage itself may be striking"
        doubt = Doubt(reason, "Record under more load, which widens the load zone")
        return Verdict(second, evidence, fault, None, (doubt,))
    runner_up = second or next((name for name in others if evidence[name].convincing), None)
    if fault == "cage" and element_keeps_step(rates):
        runner_up = runner_up or "element"
    doubts = weaknesses(fault, evidence[fault], spectra, rates)
    doubts += lookalikes(fault, evidence[fault], rates, shaft, mains, spectra.step)
    doubts += rivals(fault, evidence, spectra, rates)
    return Verdict(fault, evidence, runner_up, second, tuple(doubts))


def _is_multiple(frequency: float, rate: float, within: float) -> bool:
    return frequency > rate / 2 and abs(frequency - rate * round(frequency / rate)) < within


def _is_part_of_another(
    name: str, found: Evidence, cage: Evidence, spectra: Spectra, rates: Rates, shaft: Shaft
) -> bool:
    """Whether a family is only every n-th harmonic of slower strikes."""
    # An element's two strikes in each of its turns may differ, which gives it half orders.
    slower = [found.frequency / part for part in range(3 if name == "element" else 2, _MOST_PARTS + 1)]
    # Below a third of its rate, those are spared at which its own sidebands lie, which may be as high.
    teeth = np.arange(1, _CAGE_HARMONICS // 2 + 1 if cage.unbroken else 2)
    own = np.r_[shaft.frequency, 2 * shaft.frequency, rates.faults["cage"] * teeth]
    slower = [rate for rate in slower if 3.5 * rate > found.frequency or np.abs(rate / own - 1).min() > SLIP]
    comb = cage.frequency if cage.unbroken or cage.convincing else None
    if comb and name == "element" and _swells_the_comb(found, cage, spectra):
        comb = None
        if cage.convincing:  # The comb then fills the places where slower strikes would show.
            slower = []
    for rate in (comb, shaft.rival):
        if rate and _is_multiple(found.frequency, rate, spectra.step + SAME / 2 * found.frequency):
            if rate == shaft.rival:
                return True
            slower.append(rate)
    return not all(spectra.rules(found, rate) for rate in slower)


def _swells_the_comb(found: Evidence, cage: Evidence, spectra: Spectra) -> bool:
    """Whether the cage's harmonics rise around a family's first two, and sink halfway between them.

    In a narrow load zone, a spalled element strikes only two or three times in a turn of the cage. That makes
    a comb at the cage's rate, which swells at the element's. A cage's single strike makes an even comb.
    """
    middles = np.rint(found.frequency * np.arange(0.5, 3, 0.5) / cage.frequency)
    teeth = (middles[:, None] + np.arange(-1, 2)) * cage.frequency
    heights = spectra.at(spectra.heights[found.row], teeth, 0)
    means = heights.mean(axis=1)
    return bool(heights.all() and (means[1::2] > SWELL * np.sqrt(means[:-1:2] * means[2::2])).all())


def _is_sideband(name: str, evidence: dict[str, Evidence], spectra: Spectra, rates: Rates) -> bool:
    """Whether a family's fundamental is a sideband of another that explains it better."""

    def fits(each: str) -> bool:
        return abs(evidence[each].frequency / rates.faults[each] - 1) <= SLIP

    def merit(each: str) -> float:
        strength = spectra.strength(evidence[name].row, evidence[each].frequency)
        return strength * (DOMINANCE if fits(each) else 1)

    for other, found in evidence.items():
        apart = abs(found.frequency - evidence[name].frequency)
        spacing = rates.faults["cage"] if other == "element" else rates.shaft
        beside = _is_multiple(apart, spacing, spectra.step + SAME * found.frequency)
        if "cage" not in (name, other) and found.convincing and beside and merit(other) > merit(name):
            return True
    return False


def _worse_twin(evidence: dict[str, Evidence], spectra: Spectra, rates: Rates) -> str | None:
    """Where an element's rate lies beside a race's, one family fits both. Sidebands then decide."""
    element = evidence["element"]
    for race in ("outer-race", "inner-race"):
        same = abs(evidence[race].frequency - element.frequency) < SAME * element.frequency + spectra.step
        if same and element.convincing and evidence[race].convincing:
            spacing = rates.faults["cage"]
            over_cage, over_shaft = (
                spectra.over(element, np.array([each])) for each in (spacing, rates.shaft)
            )
            modulated = has_sidebands(element, spacing, spectra) and over_cage < min(_RIPPLE, over_shaft)
            return race if modulated else "element"
    return None


def _with_bursts(evidence: dict[str, Evidence], spectra: Spectra, rates: Rates) -> Evidence:
    """A spall on a ball turns in and out of the track, so it strikes in bursts, which make humps."""
    lines = evidence["element"]
    humps = {
        name: max((spectra.humps(rate * (1 - lag)) for lag in (0, _SKID)), key=lambda each: each.score)
        for name, rate in rates.faults.items()
        if name != "cage"
    }
    own = humps["element"]
    if not own.convincing or own.score < max(each.score for each in humps.values()):
        return lines
    if lines.convincing:
        return lines._replace(harmonics=max(lines.harmonics, own.harmonics), smeared=True)
    races = evidence["outer-race"].convincing or evidence["inner-race"].convincing
    supported = evidence["cage"].convincing or own.score > _HIGH_HUMPS
    return own if supported and not races else lines


def _is_own(name: str, first: str, evidence: dict[str, Evidence], spectra: Spectra, rates: Rates) -> bool:
    """Whether a family is a second fault, though the first one's lines may tower over it.

    The races' rates sum to a multiple of the shaft's, so each lies among the other's far sidebands.
    """
    found, stronger = evidence[name], evidence[first].frequency
    # One cage carries the elements past both faults, so both rates are off by about as much.
    fits = abs(found.frequency / rates.faults[name] - 1) < SLIP + abs(stronger / rates.faults[first] - 1)
    if not fits or found.height < _SECOND_DEPTH:
        return False
    if found.convincing and found.unbroken and spectra.over(found, rates.shaft * np.arange(1, 4)) > _OWN:
        return True
    if found.locked or found.harmonics < HARMONICS:
        return False
    cage = rates.faults["cage"]  # Elements that differ give any fault the cage's sidebands.
    spacing = cage if first == "element" else rates.shaft
    within = spectra.step + SAME / 2 * found.frequency
    for harmonic in stronger * np.arange(1, 3):
        apart = abs(found.frequency - harmonic)
        if apart < within or any(_is_multiple(apart, each, within) for each in (spacing, cage)):
            return False
    far = np.abs(stronger + spacing * np.array([-4, -3, 3, 4]))
    if found.height < _OWN * spectra.at(spectra.heights[found.row], far).max():
        return False
    return spectra.is_prominent_beside(found, stronger, spacing, rates.shaft)
