"""Every reason in the spectra to doubt a diagnosis, each with what to measure next."""

from typing import NamedTuple

import numpy as np

from tribodyn.diagnosis.families import DEEP, DEEP_WHITENED, DOMINANCE, LOCKED, Evidence, Spectra
from tribodyn.diagnosis.rates import SLIP, Rates
from tribodyn.diagnosis.shaft import MAINS_ORDERS, MAINS_TOLERANCE, Shaft

PASSAGE = "A healthy bearing's elements pass the load line at that rate too"
EARLIER = "Compare with an earlier recording"
SAME = 0.005  #: Two rates within this share are one.
_SHARP_CAGE = 10  #: harmonics, of the 16 that are sought
#: A second strike with a tenth of the first one's energy swells their comb by this factor.
SWELL = 1.2
_RIVAL = 0.5  #: the share of a fault's strength at which another family is its rival
#: Impacts that are clearly a fault modulate a band this deeply: whitened, and as it is.
_CLEAR_DEPTH, CLEAR_PLAIN_DEPTH = 0.2, 0.6
_FOREIGN_LINES = 4  #: the deepest, which are tried as the fundamental of other impacts


class Doubt(NamedTuple):
    reason: str
    advice: str  #: what to measure next


def weaknesses(fault: str, found: Evidence, spectra: Spectra, rates: Rates) -> list[Doubt]:
    """What the evidence lacks of what this fault must produce."""
    doubts = []
    if fault == "cage":
        if found.harmonics < _SHARP_CAGE:
            reason = (
                "the cage's rate shows without sharp strikes, as it also does for a damaged or uneven element"
            )
            doubts.append(Doubt(reason, "Record for longer under more load, and look at the element's rate"))
        return doubts
    if spectra.least_height.any() and not _is_deep(fault, found, spectra, rates):
        passage = f". {PASSAGE}" if fault == rates.passing else ""
        doubts.append(Doubt(f"the modulation is shallow{passage}", EARLIER))
    # An element's strikes swell at the cage's rate on their way through the load, with sidebands or not.
    swells = fault == "element" and spectra.depth(rates.faults["cage"], whitened=True) > DEEP_WHITENED
    spacing = rates.sidebands.get(fault)
    if spacing and not swells and not has_sidebands(found, spacing, spectra):
        reason = f"it has no sidebands at {spacing:.4g} Hz, the rate at which it would pass the load zone"
        doubts.append(Doubt(reason, "Record under a steady radial load"))
    if fault != "element" and _is_swung(found, spectra, rates):
        reason = (
            "its sidebands are higher than it is, as when an unbalance swings a sound bearing's load zone"
        )
        doubts.append(Doubt(reason, "Balance the rotor, or compare with an earlier recording"))
    return doubts


def _is_swung(found: Evidence, spectra: Spectra, rates: Rates) -> bool:
    """Strikes at a steady rate have no sideband above their own line, however their strength varies."""
    sidebands = spectra.at(spectra.heights[found.row], found.frequency + rates.shaft * np.arange(1, 4))
    return bool(sidebands.max() > DOMINANCE * found.height)


def has_sidebands(found: Evidence, spacing: float, spectra: Spectra) -> bool:
    sidebands = found.frequency * np.arange(1, 4)[:, None] + spacing * np.array([-2, -1, 1, 2])
    return bool(spectra.stands_out(found.row, sidebands).sum() >= 2)


def _is_deep(fault: str, found: Evidence, spectra: Spectra, rates: Rates) -> bool:
    """Whitening removes strikes that are exactly periodic, so those must rule their band as it is."""
    if spectra.depth(found.frequency, whitened=True) > _CLEAR_DEPTH:
        return True
    alone = spectra.is_alone(found, rates.shaft, rates.sidebands.get(fault) or rates.shaft)
    return alone and spectra.depth(found.frequency, whitened=False) > CLEAR_PLAIN_DEPTH


def lookalikes(
    fault: str, found: Evidence, rates: Rates, shaft: Shaft, mains: list[float], step: float
) -> list[Doubt]:
    """What else strikes at the same rate."""
    doubts = []
    order, off = found.frequency / rates.shaft, found.frequency / rates.faults[fault] - 1
    unknown = 0 if shaft.measured else rates.tolerance
    if round(order) and (found.locked or abs(order - round(order)) < unknown * order):
        reason = (
            f"{found.frequency:.4g} Hz is also {round(order)} times the shaft's speed, so something that is "
            "locked to the shaft, such as a coupling or a set of vanes, may be striking"
        )
        doubts.append(Doubt(reason, "Record with a tachometer at another load, which changes the slip"))
    elif abs(off) > SLIP + unknown and not found.smeared:
        reason = f"its rate is {off:+.1%} from the bearing's, which is more than ordinary slip"
        doubts.append(Doubt(reason, "Check the bearing's geometry, and record under more load"))
    if other := rates.at(shaft.frequency).keeps_step(found.frequency, LOCKED):
        reason = f"{found.frequency:.4g} Hz is also a harmonic of {other}, so a gear may be striking"
        doubts.append(Doubt(reason, "Record with a tachometer at another load, which changes the slip"))
    if supply := _mains_multiple(found.frequency, mains, step):
        reason = f"{found.frequency:.4g} Hz is also a multiple of the mains at {supply:g} Hz"
        doubts.append(Doubt(reason, "Record at another speed, or just after the power is cut"))
    for name, rate in rates.faults.items():
        if name not in (fault, "cage") and abs(rate / found.frequency - 1) < SAME + max(unknown, abs(off)):
            reason = f"the {name} rate lies too near to be told from it"
            doubts.append(Doubt(reason, "Record with a tachometer, and give the maker's fault orders"))
    return doubts


def rivals(fault: str, evidence: dict[str, Evidence], spectra: Spectra, rates: Rates) -> list[Doubt]:
    """The other parts whose strikes may have made the same lines."""
    found, doubts = evidence[fault], []
    if fault == "cage" and element_keeps_step(rates):
        reason = "the element rate is a multiple of it, so an element in a narrow load zone may be striking"
        doubts.append(Doubt(reason, "Record under more load, which widens that zone"))
    cage = evidence["cage"]
    if (
        fault == "element"
        and cage.convincing
        and not found.smeared
        and _is_only_a_tooth(found, cage, spectra)
    ):
        reason = "all the cage's harmonics are about as high, so the cage itself may be striking"
        doubts.append(Doubt(reason, "Record under more load, which widens the load zone"))
    strength = spectra.strength(found.row, found.frequency)
    deeper = SWELL if fault == "cage" else DOMINANCE
    for name, other in evidence.items():
        if name in (fault, "cage"):
            continue
        counts = other.convincing or (other.unbroken and other.height > deeper * found.height)
        if counts and spectra.strength(other.row, other.frequency) > _RIVAL * strength:
            reason = f"the {name} rate stands out about as much. A damaged element can show both races' rates"
            doubts.append(Doubt(reason, "Record again later, and see which of them grows"))
    return doubts


def _is_only_a_tooth(found: Evidence, cage: Evidence, spectra: Spectra) -> bool:
    """Whether a family lies on the cage's harmonics, and hardly rises above them."""
    teeth = found.frequency / cage.frequency
    return abs(teeth / round(teeth) - 1) < SAME and not spectra.rules(found, cage.frequency)


def element_keeps_step(rates: Rates) -> bool:
    """Whether an element's spall strikes at the same places in every turn of the cage."""
    strikes = rates.faults.get("element", 0.0) / rates.faults["cage"]
    return bool(round(strikes)) and abs(strikes / round(strikes) - 1) < SAME


def _mains_multiple(frequency: float, mains: list[float], step: float) -> float | None:
    reach = MAINS_TOLERANCE * frequency + step / 4
    return next(
        (each for each in mains for order in MAINS_ORDERS if abs(frequency - order * each) < reach), None
    )


def unexplained(spectra: Spectra, rates: Rates, mains: list[float], impacts_are_hard: bool) -> list[Doubt]:
    """The deepest modulation in a recording that shows no fault, unless it is a sound machine's own."""
    part = spectra.between(0.8 * rates.shaft, spectra.top / 3)
    if not spectra.least_height.any() or part.stop <= part.start:
        return []
    deep = np.where(
        spectra.heights[:, part] > np.where(spectra.whitened, _CLEAR_DEPTH, DEEP)[:, None] * 2,
        spectra.ratio[:, part],
        0,
    )
    strength, families = deep.max(axis=0), []
    for _ in range(_FOREIGN_LINES):
        place = int(strength.argmax())
        if strength[place] < spectra.least_ratio:
            break
        strength[max(place - 4, 0) : place + 5] = 0
        frequency = spectra.start + spectra.step * (part.start + place)
        families.append(spectra.family(frequency - spectra.step, frequency + spectra.step, rates.shaft))
    families = [each for each in families if each.convincing and each.unbroken]
    if not families:
        return []
    found = min(families, key=lambda each: each.frequency)
    order = found.frequency / rates.shaft
    impacts = f"there are impacts at {found.frequency:.4g} Hz, or order {order:.2f}, "
    # Gears, vanes and couplings keep step with the shaft, and a motor's field runs just ahead of it.
    with_shaft = found.locked or 0 < order / max(round(order), 1) - 1 < SLIP
    if (
        with_shaft
        or rates.keeps_step(found.frequency, SAME)
        or _mains_multiple(found.frequency, mains, spectra.step)
    ):
        near = [name for name, rate in rates.faults.items() if abs(found.frequency / rate - 1) < 2 * SLIP]
        if impacts_are_hard or near:
            advice = "Look for a rub, a loose part or a damaged gear, and record at another speed"
            return [Doubt(impacts + "which are locked to the shaft or the mains", advice)]
        return []
    advice = "Check the speed, the sample rate and the number of elements, and look at the other bearings"
    return [Doubt(impacts + "which fit no part of this bearing", advice)]
