"""The standing checks: what a catalogue asks of every bearing, each as a value beside its limit."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from tribodyn.base.errors import key_of, warn
from tribodyn.bearing import limits, seats
from tribodyn.bearing.capacity import static_load
from tribodyn.bearing.life import duty_cycle_life
from tribodyn.friction.catalogue import CatalogueEntry, reference_speed
from tribodyn.lubrication.grease import TRUSTED_LIFE, longest_life
from tribodyn.machine.lives import catalogue_life, hours_of
from tribodyn.machine.mount import ASSEMBLY, NO_SEAT, Cases
from tribodyn.machine.state import BearingState
from tribodyn.machine.turn import Turn

#: No shaft is straighter than this, in rad, so even a type that takes no tilt must bear it.
_LEAST_TILT = 1.5e-4
_CELSIUS = 273.15
_LEAVES = "At this speed and temperature the ring leaves its seat."
#: The limit of a grease that states none is that of a plain lithium grease, in K.
_USUAL_GREASE = 393.15
REQUIRED = "your requirement"
_LIVES = (
    "l10_hours", "duty_l10_hours", "element_l10_hours",
    "life_hours", "duty_life_hours", "iso_life_hours", "adjusted_life_hours",
)  # fmt: skip


class Standing(NamedTuple):
    name: str
    value: float
    bound: str  #: whether the limit is a "min" or a "max"
    limit: float
    basis: str  #: where the limit comes from
    remedy: str  #: what would pass

    @property
    def margin(self) -> float:
        """One at the limit, and more within it."""
        over, under = (self.value, self.limit) if self.bound == "min" else (self.limit, self.value)
        return over / under if under > 0 else np.inf if over >= under else -1.0

    @property
    def passed(self) -> bool:
        return bool(self.margin >= 1 - 1e-9)


class Seats(NamedTuple):
    """The advised tolerances, and the interference of the ring whose load rotates."""

    shaft: str | None  #: None where no standard seat is enough
    housing: str | None
    required: float | None  #: as it is measured, before smoothing
    creep: Standing


def standing_checks(state: BearingState, turn: Turn) -> Iterator[Standing]:
    """With the limits that the user's requirements set in place of the usual ones."""
    return iter(_of_its_own_turn(state)) if turn is state.turn else _with_requirements(state, turn)


@lru_cache(maxsize=16)
def _of_its_own_turn(state: BearingState) -> tuple[Standing, ...]:
    """The summary, the warnings and the verdict all read these."""
    with state.named():
        return tuple(_with_requirements(state, state.turn))


def _bounds(state: BearingState, name: str) -> dict[str, float]:
    """What is required of this bearing, or else of every one."""
    required = state.machine.requirements
    return {**required.get(name, {}), **required.get(f"{state.name}.{name}", {})}


def _with_requirements(state: BearingState, turn: Turn) -> Iterator[Standing]:
    for usual in _usual_checks(state, turn):
        bounds = _bounds(state, usual.name)
        each = [
            usual._replace(
                bound=bound,
                limit=limit,
                basis=REQUIRED,
                remedy=usual.remedy
                * (bound == usual.bound and usual.name in ("static_safety", "minimum_load", "misalignment")),
            )
            for bound, limit in bounds.items()
        ]
        yield min(each + [usual] * (usual.bound not in bounds), key=lambda each: each.margin)


def _usual_checks(state: BearingState, turn: Turn) -> Iterator[Standing]:
    """Those that can be made: a bearing that is known only by its ratings has no size."""
    mount = state.mount
    if mount.sized or mount.ratings.makers_static:
        yield _static_safety(state, turn)
    if mount.sized or mount.limits.speed:
        yield _speed(state)
    yield _minimum_load(state, turn)
    if mount.sized:
        yield seats_of(state, turn).creep
    yield _temperature(state)
    yield _misalignment(state, turn)
    if state.bearing.ribs != "none" and mount.sized:
        yield _rib_thrust(state, turn)


def _static_safety(state: BearingState, turn: Turn) -> Standing:
    """A preload counts: no bearing of a set may be less safe than the set."""
    bearing, rating = state.bearing, state.mount.ratings.static
    load = static_load(bearing, np.hypot(*turn.forces.T[:2]), turn.forces[:, 2])
    if bearing.is_opposed_set:
        rows = state.ring.evaluated[0].T
        load = max(load, bearing.count * static_load(state.mount.entry.bearing, np.hypot(*rows[:2]), rows[2]))
    least = limits.least_static_safety(bearing)
    needed = state.machine.requirements.get("static_safety", {}).get("min", least) * load / bearing.count
    remedy = (
        f"Lower {state.key_to_unload}, or choose a {key_of('Mount.model')} with a static rating of "
        f"{needed / 1e3:.4g} kN."
    )
    return Standing(
        "static_safety", rating / load if load else np.inf, "min", least, "ISO 76; limit by SKF", remedy
    )


def _speed(state: BearingState) -> Standing:
    mount, entry, duty = state.mount, state.mount.entry, state.duty
    fastest = max(abs(each - duty.outer_speed) for each in duty.all_speeds)
    mean, greased = (entry.bore + entry.outside_diameter) / 2, mount.supply.kind == "grease"
    usual = limits.limiting_speed(mount.bearing, entry.series, mean, entry.seals, greased)
    choice = "without contact seals" if entry.seals == "contact" else "that is smaller or of a faster type"
    remedy = f"Choose a {key_of('Mount.model')} {choice}"
    if mount.limits.speed:
        return Standing("speed", fastest, "max", mount.limits.speed, "the maker's", f"{remedy}.")
    remedy += f", or give the maker's {key_of('Mount.limiting_speed')}."
    return Standing("speed", fastest, "max", usual, "the makers' median", remedy)


def _minimum_load(state: BearingState, turn: Turn) -> Standing:
    mount, entry, oil = state.mount, state.mount.entry, state.lubrication and state.lubrication.oil
    in_oil = partial(
        limits.minimum_load, state.bearing, entry.series if mount.sized else "",
        (entry.bore + entry.outside_diameter) / 2, mount.ratings[:2], turn.speed,
    )  # fmt: skip
    viscosity, reference = oil.viscosity / oil.density if oil else None, reference_speed(entry)
    least, smaller = in_oil(viscosity, reference), f"choose a smaller {key_of('Mount.model')}"
    remedy = f"The elements may skid. Raise {state.key_to_load}, or {smaller}."
    falls_short = state.equivalent_load < least and "min" not in _bounds(state, "minimum_load")
    if falls_short and not _can_carry(state, least, turn.speed):
        slower = f"{key_of('Duty.speed')}."
        remedy = "The elements may skid, and that load would be too much for the bearing. " + (
            f"Choose a thinner {key_of('Lubricant.model')}, warm it first, or lower {slower}"
            if viscosity and in_oil(viscosity / 2, reference) < least
            else f"Lower {slower}"
        )
    return Standing("minimum_load", state.equivalent_load, "min", least, "SKF", remedy)


def _can_carry(state: BearingState, load: float, speed: float) -> bool:
    """Without denting, within the range of the rated lives, and for as long as is required."""
    ratings, lasts = state.mount.ratings, hours_of(catalogue_life(state.mount, load), speed)
    safety = _bounds(state, "static_safety").get("min", limits.least_static_safety(state.bearing))
    bearable = load * safety <= ratings.static and load <= ratings.dynamic / 2
    lives = {"l10_hours": lasts, "life_hours": lasts * float(state.life_factor(load, speed))}
    return bearable and all(hours >= _bounds(state, name).get("min", 0) for name, hours in lives.items())


def check_grease(steps: Sequence[BearingState], shares: Sequence[float]) -> None:
    """Warn if a grease that cannot be renewed will not last the life that is required of its bearing.

    Its ageing is summed over one bearing's steps, which have these shares of the time. The makers' formulas
    differ too much for this to decide a verdict.
    """
    first, grease = steps[0], steps[0].mount.supply.grease
    needed = max(_bounds(first, name).get("min", 0) for name in _LIVES)
    if not (needed and grease and first.lubrication and first.mount.sized):
        return
    if not first.greased.is_greased_for_life or _bounds(first, "grease_life_hours"):
        return
    lives = [longest_life(grease, each.greased) if each.turn.speed else np.inf for each in steps]
    with np.errstate(divide="ignore"):
        life = duty_cycle_life(lives=np.array(lives), shares=np.array(shares))
    if life < min(needed, TRUSTED_LIFE):
        warn(
            f"The grease lasts about {life:.0f} h of the required {needed:.0f} h, and cannot be renewed. "
            f"Choose an open {key_of('Mount.model')}, or another {key_of('Lubricant.model')}. "
            f"To let the grease decide the verdict, set {key_of('Machine.requirements')}.grease_life_hours."
        )


def seats_of(state: BearingState, turn: Turn) -> Seats:
    mount, entry, bearing, duty = state.mount, state.mount.entry, state.bearing, state.duty
    radial, ratio = np.hypot(*turn.forces[:, :2].T).max(), state.equivalent_load / mount.ratings.dynamic
    reverses = bool((turn.forces[:, :2] @ state.along).min() < -1e-6 * radial)
    circles = reverses and any(
        disk.unbalance for disk in state.machine.body.shafts[state.mount.place.shaft].disks
    )
    inner = (
        "axial" if not radial else "rotating" if (duty.speed or reverses) and not circles else "stationary"
    )
    outer = (
        "rotating"
        if radial and (duty.outer_speed or circles)
        else "indeterminate"
        if reverses
        else "stationary"
    )
    usual = [
        seats.advised_shaft(bearing.has_balls, entry.bore, ratio, inner, mount.slides)
        if bearing.kind.inner_ring
        else "h5",
        seats.advised_housing(entry.outside_diameter, ratio, outer),
    ]
    ambient = state.machine.thermal.ambient if state.machine.thermal else ASSEMBLY.oil
    rings = (
        (inner, "shaft", entry.bore, sum(state.temperatures) - ambient),
        (outer, "housing", entry.outside_diameter, 0.0),
    )
    found = [(Standing("creep", 0.0, "min", 0.0, "no seat is under a rotating load", ""), 0.0)]
    losses = mount.fit.losses(state.temperatures, duty.speeds) if mount.fit else (0.0, 0.0)
    advised: list[str | None] = [*usual]
    for number, (load, seat, diameter, rise) in enumerate(rings):
        given, lost = getattr(mount.fit, seat, NO_SEAT), losses[number]
        left, search = given[1] - lost, partial(seats.tight_enough, usual[number], diameter, bearing.type)
        ringless = number == 0 and not bearing.kind.inner_ring
        if load != "rotating" or ringless:
            if not ringless and (search(-np.inf)[1] or 0.0) > 0:
                advised[number] = search(lost)[0]
            if left < 0 < given[1]:
                remedy = f"{_LEAVES} Tighten {key_of(f'Fit.{seat}')}."
                found.append(
                    (Standing("creep", left, "min", 0.0, "a tight seat must stay tight", remedy), 0.0)
                )
            continue
        width, kept = entry.width * bearing.count, limits.smoothed_share(diameter)
        needed = limits.least_interference(diameter, width, radial, mount.ratings.static, rise)
        if number == 0 and entry.taper:
            found.append((_on_a_taper(entry, left * kept, needed), needed / kept))
            continue
        cold = needed / kept + lost
        advised[number], mean = search(cold)
        has, basis = left * kept, "NTN"
        if given is NO_SEAT:
            has = needed if mean is None else (mean - lost) * kept
            basis += "; with the advised seat" if advised[number] else "; no standard seat is enough"
        remedy = f"The ring will turn on its seat. {_tighter_seat(seat, given, cold, search)}"
        if left < 0 < given[1]:
            remedy = f"{_LEAVES} {remedy}"
        found.append((Standing("creep", has, "min", needed, basis, remedy), needed / kept))
    creep, required = (
        min((each for each, _ in found[::-1]), key=lambda each: each.margin),
        max(each for _, each in found),
    )
    return Seats(None if entry.taper else advised[0], advised[1], required or None, creep)


def _tighter_seat(
    name: str, given: Cases, needed: float, search: Callable[[float, bool], tuple[str | None, float | None]]
) -> str:
    """The advice for a seat that lacks the `needed` interference, cold and at rest.

    One exact interference, such as a sample of `scatter`, may come from a seat whose mean is enough. So it is
    answered with a seat that holds over its whole tolerance.
    """
    exact = given[0] == given[2] != 0
    seat, has = search(needed, exact)
    if has is not None:
        return (
            f'Set {key_of(f"Fit.{name}")} = "{seat}"{", which holds even at its loosest" if exact else ""}.'
        )
    return (
        f"No standard seat is tight enough{' at its loosest' if exact else ''}: give a "
        f"{key_of(f'Fit.{name}_interference')} of {np.ceil(needed * 1e6):.0f} um or more."
    )


def _on_a_taper(entry: CatalogueEntry, has: float, needed: float) -> Standing:
    """A tapered bore is held by its drive-up, and not by a tolerance."""
    if entry.drive_up is None:
        return Standing("creep", max(has, needed), "min", needed, "NTN; with enough drive-up", "")
    more = (needed - has) / limits.smoothed_share(entry.bore) * entry.taper
    remedy = f"The ring will turn on its seat. Raise {key_of('Fit.drive_up')} by {more * 1e3:.2g} mm or more."
    return Standing("creep", has, "min", needed, "NTN", remedy)


def _temperature(state: BearingState) -> Standing:
    mount, grease = state.mount, state.lubrication and state.mount.supply.grease
    parts = {f"{mount.limits.cage} cage": (mount.limits.cage, "Mount.cage_material")}
    if mount.entry.seals == "contact":
        parts[f"{mount.limits.seals} seals"] = mount.limits.seals, "Mount.seal_material"
    ranges: dict[str, tuple[Any, ...]] = {
        part: (*np.add(limits.TEMPERATURES[own], _CELSIUS), key) for part, (own, key) in parts.items()
    }
    if grease:
        ranges["grease"] = (
            grease.min_temperature or 0.0,
            grease.max_temperature or _USUAL_GREASE,
            "Lubricant.model",
        )
    coldest, hottest = sorted((state.temperatures.oil, sum(state.temperatures)))
    found = [
        Standing(
            "temperature",
            value,
            bound,
            limit,
            f"the {part}",
            f"That is the limit of the {part}: choose another {key_of(key)}.",
        )
        for part, (low, high, key) in ranges.items()
        for value, bound, limit in ((hottest, "max", high), (coldest, "min", low))
    ]
    return min(
        (each for each in found if each.bound == "max" or not each.passed), key=lambda each: each.margin
    )


def _misalignment(state: BearingState, turn: Turn) -> Standing:
    remedy = f"Change {key_of('Duty.tilt')}, or choose a type that takes more."
    limit = max(state.mount.tilt_limit, _LEAST_TILT)
    return Standing("misalignment", float(np.hypot(*turn.tilts.T).max()), "max", limit, "SKF", remedy)


def _rib_thrust(state: BearingState, turn: Turn) -> Standing:
    (x, y, z), entry = turn.forces[turn.peak, :3], state.mount.entry
    envelope, greased = (entry.bore, entry.outside_diameter, entry.width), state.mount.supply.kind == "grease"
    most = limits.rib_capacity(
        entry.series, envelope, entry.static_rating, np.hypot(x, y), turn.speed, greased
    )
    remedy = f"Lower {key_of('Duty.axial_load')}, or let another bearing hold the thrust."
    return Standing("rib_thrust", abs(z), "max", most, "SKF", remedy)
