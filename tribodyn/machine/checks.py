"""The limits that a design must keep. Each check is one function, and holds for every bearing, step and run.

A check that fails gives one warning for the whole result, worded for the place where it fails worst.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tribodyn.base.errors import about, key_of, place_of, warn
from tribodyn.base.variables import measure_of, to_shown
from tribodyn.base.variables.checks import CHECKED
from tribodyn.bearing.capacity import static_stress_limit
from tribodyn.bearing.duty import induced_thrust
from tribodyn.bearing.estimate import typical_roughness
from tribodyn.bearing.geometry import shoulder_height
from tribodyn.bearing.limits import groove_thrust_share
from tribodyn.bearing.loads import operating_endplay, race_loads
from tribodyn.bearing.rows import LOAD
from tribodyn.friction.heat import OIL
from tribodyn.friction.steady import SKIDDING
from tribodyn.machine.lives import plain_load
from tribodyn.machine.preload import shaft_preloads
from tribodyn.machine.standing import Standing, standing_checks
from tribodyn.machine.state import BearingState, State
from tribodyn.machine.thermal import TOLERANCE, runaway_words
from tribodyn.machine.turn import Turn

#: A ball that keeps less than this share of its contact angle is held by nothing.
_LOST_ANGLE = 0.25
#: A roller whose end slice carries this share of its heaviest slice's load has an edge stress.
_EDGE_SHARE = 0.5
#: An interference matters once it raises the equivalent load by this factor, and a resonance by the second.
_COSTLY, _RESONANT = 1.1, 2.0
#: The viscosities that oils list end at this temperature, in K.
_OIL_DATA = 423.15
#: An oil is very cold for its speed once inlet heating leaves only this share of its film.
_SHEARED = 0.1
#: Surfaces up to this many times as rough as their type's have the usual finish.
_USUAL_FINISH = 1.1
#: The most radial load over thrust that SKF allows a spherical thrust roller bearing.
_RADIAL_SHARE = 0.55
_LISTED = 6


class Breach(NamedTuple):
    severity: float  #: the greater, the worse
    message: str


def overload(state: BearingState, turn: Turn) -> Breach | None:
    bearing, ratings = state.bearing, state.mount.ratings
    remedy = f"Lower {state.key_to_unload}, or choose a larger {key_of('Mount.model')}."
    pressure = max(bearing.hertz(race, *top)[2] for race, top in state.heaviest(turn).items())
    if pressure > static_stress_limit(bearing) and not all(
        each.passed for each in standing_checks(state, turn) if each.name == "static_safety"
    ):
        return None  # That check's warning says it.
    if pressure > (limit := static_stress_limit(bearing)):
        return Breach(
            10 * pressure / limit,
            f"The contact stress of {pressure / 1e9:.2f} GPa is above the static rating's {limit / 1e9:.1f} "
            f"GPa: the races will dent. {remedy}",
        )
    if turn.speed and (load := state.equivalent_load) > ratings.dynamic / 2:
        return Breach(
            load / ratings.dynamic,
            f"The equivalent load of {load:.0f} N is above half of the dynamic capacity, where the rated "
            f"lives do not hold. {remedy}",
        )
    return None


def skidding(state: BearingState, turn: Turn) -> Breach | None:
    lag, remedy = turn.cage_lag, f"Raise {state.key_to_load}"
    if not turn.work[:, :, LOAD].any():
        return Breach(np.inf, f"No element carries load, so there is no film or life to rate. {remedy}.")
    if lag is None and state.predicts_sliding and state.friction:
        lag = state.friction.cage_lag
    if lag is not None:
        words = (
            f"The elements skid: the cage is {abs(lag):.1%} off its kinematic speed. {remedy}: see skid_load."
        )
        return Breach(abs(lag), words) if abs(lag) > SKIDDING else None
    return None


def unsettled_sliding(state: BearingState, turn: Turn) -> Breach | None:
    if not (state.predicts_sliding and turn.cage_lag is None and state.friction and state.friction.swing):
        return None
    return Breach(
        state.friction.swing,
        "The elements' sliding did not converge: the bearing is on the edge of skidding, where their speeds "
        f"swing by {state.friction.swing:.0%}. Raise {state.key_to_load} to trust its friction.",
    )


def thin_film(state: BearingState, turn: Turn) -> Breach | None:
    if not (state.lubrication and (rated := state.inner_film(turn))):
        return None
    state.lubrication.film(
        state.conjunctions(turn)["inner"]
    )  # It tells if that lies outside the law's range.
    remedy = f"Choose a thicker {key_of('Lubricant.model')}, or run it cooler."
    roughness, kappa = state.mount.roughness, state.viscosity_ratio(turn.speed) or 1.0
    # Starvation is known only to a factor of 2, so a film must be too thin with the benefit of that doubt.
    benefit = min(1 / rated.starvation, 1 if state.mount.supply.is_given else 2)
    # ISO 281 counts a viscosity ratio of 1 as enough for the usual finish, and a film goes as its power 0.7.
    usual = roughness < _USUAL_FINISH * typical_roughness(state.bearing.type, state.bearing.pitch_diameter)
    enough = usual and kappa**0.7 * rated.starvation * benefit > 1
    if rated.thinnest * benefit < roughness and not enough:
        ratio = rated.thinnest / roughness
        return Breach(
            1 - ratio, f"The film is thinner than the roughness (lambda {ratio:.2f}): expect wear. {remedy}"
        )
    if kappa < 0.1:
        return Breach(
            1 - kappa, f"The viscosity ratio of {kappa:.2g} is under 0.1, where no life is rated. {remedy}"
        )
    return None


def cold_start(state: BearingState, turn: Turn) -> Breach | None:
    if not (rated := state.inner_film(turn)):
        return None
    if rated.heating > _SHEARED or rated.starvation == 1 or state.mount.supply.is_given:
        return None
    return Breach(
        1 - rated.heating,
        "The oil is too thick at this speed to flow back, and the torque is that of a nearly dry track. "
        f'A cold start takes many times more: set {key_of("Lubricant.supply")} = "flooded" to size a drive.',
    )


def shoulder(state: BearingState, turn: Turn) -> Breach | None:
    if not state.bearing.has_balls:
        return None
    each, height = needed_shoulder(state, turn), state.mount.shoulder_height
    needed = each["inner"] if state.bearing.kind.spherical_race else max(each.values())
    if needed <= height:
        return None
    return Breach(
        needed / height,
        f"The contact ellipse runs over the shoulder: it needs a groove {needed * 1e3:.2f} mm deep, and "
        f"{key_of('Mount.shoulder_height')} is {height * 1e3:.2f} mm. Lower {key_of('Duty.axial_load')}.",
    )


def needed_shoulder(state: BearingState, turn: Turn) -> dict[str, float]:
    """The depth of groove that the heaviest ball needs on each race."""
    bearing, found = state.bearing, {}
    for groove, (race, (load, angle)) in zip(bearing.groove_radii, state.heaviest(turn).items(), strict=True):
        tipped, half_length = (
            angle if bearing.kind.radial else abs(angle - np.pi / 2),
            bearing.hertz(race, load, angle)[1],
        )
        found[race] = float(shoulder_height(groove, tipped, half_length, bearing.element_diameter))
    return found


def groove_thrust(state: BearingState, turn: Turn) -> Breach | None:
    """SKF states its limit for pure thrust. A radial load beside it only adds to the heaviest ball's."""
    bearing, entry = state.bearing, state.mount.entry
    if bearing.type != "deep-groove-ball":
        return None
    share, thrust = groove_thrust_share(entry.series, entry.bore), float(np.abs(turn.forces[:, 2]).max())
    most = share * entry.static_rating * (1 if bearing.is_opposed_set else bearing.count)
    if thrust <= most or shoulder(state, turn):  # That warning says it.
        return None
    return Breach(
        thrust / most,
        f"The thrust of {thrust:.0f} N is above the {most:.0f} N ({share} C0) that SKF allows this "
        f"deep-groove bearing, which may shorten its life considerably. Lower {key_of('Duty.axial_load')}, "
        f"or choose a larger or an angular-contact {key_of('Mount.model')}.",
    )


def edge_load(state: BearingState, turn: Turn) -> Breach | None:
    bearing = state.bearing
    if bearing.has_balls or bearing.contact_stiffness or bearing.profile.kind == "logarithmic":
        return None
    loads = race_loads(bearing, turn.work[turn.peak])[0]
    if (share := loads[..., [0, -1]].max() / (loads.max() or np.inf)) <= _EDGE_SHARE:
        return None
    return Breach(
        share,
        "The rollers' ends carry load, and the edge stress there will end the bearing before its rated life. "
        f"Crown them, or give their real {key_of('Mount.profile')}.",
    )


def short_swing(state: BearingState, turn: Turn) -> Breach | None:
    swing, least = state.duty.swing, 4 * np.pi / state.bearing.elements
    if not swing or swing >= least:
        return None
    return Breach(
        least / swing,
        f"A swing under {np.degrees(least):.0f} deg does not roll the elements into each other's tracks, so "
        f"expect false brinelling before the rated life. Raise {key_of('Duty.swing')}, or turn the bearing "
        f"round now and then.",
    )


def radial_share(state: BearingState, turn: Turn) -> Breach | None:
    """A spherical thrust roller bearing is rated only under mostly axial loads."""
    kind, radial, axial = state.bearing.kind, np.hypot(*turn.forces[:, :2].T), np.abs(turn.forces[:, 2])
    if not (kind.radial and kind.rated_by_thrust) or (radial <= _RADIAL_SHARE * axial).all():
        return None
    return Breach(
        share := float((radial / (axial + 1e-9)).max()),
        f"The radial load is {share:.2g} times the thrust, and makers allow this type {_RADIAL_SHARE}. Lower "
        f"{key_of('Duty.radial_load')}, or let a radial bearing carry it.",
    )


def parting_rings(state: BearingState, turn: Turn) -> Breach | None:
    """A rotor's thrust is given, and may be too small. A shaft's bearing takes what it needs, if it can."""
    bearing = state.bearing
    if not (bearing.kind.adjusted and turn.work[:, :, LOAD].any()):
        return None
    needed = 0.0 if state.name else induced_thrust(bearing, np.hypot(*turn.forces[:, :2].T).max())
    if abs(state.force[2]) < needed:
        return Breach(
            1.0,
            f"With under {needed:.0f} N of thrust the rings move apart, and the elements leave their contact "
            f"angle. Raise {key_of('Duty.axial_load')}.",
        )
    if bearing.has_balls and bearing.clearance <= 0:
        return Breach(
            2.0, f"The balls are clamped, with no contact angle left. Loosen {key_of('Mount.fit')}."
        )
    if (kept := state.heaviest(turn)["inner"].angle / bearing.contact_angle) >= _LOST_ANGLE:
        return None
    return Breach(
        1 - kept,
        "The rings have moved apart, and the balls have left their contact angle. Give it more thrust, less "
        f"endplay, or another bearing that holds the other way: see {key_of('Mount.holds')}.",
    )


def lost_setting(state: BearingState, turn: Turn) -> Breach | None:
    bearing = state.bearing
    if not bearing.is_opposed_set or bearing.has_spring:
        return None
    if (play := operating_endplay(bearing)) > 0 and (bearing.preload or bearing.endplay < 0):
        return Breach(
            play,
            f"The preload is lost at this temperature: the pair has {play * 1e6:.3g} um of endplay. Raise "
            f"{key_of('Mount.preload')}, or hold it by a spring.",
        )
    if not play and bearing.endplay > 0:
        words = "Fits, temperature and speed take up all of the endplay: the pair is preloaded."
        return Breach(0.0, f"{words} Raise {key_of('Mount.endplay')}.")
    return None


def interference(state: BearingState, turn: Turn) -> Breach | None:
    """One that the user has stated as the clearance in operation is meant."""
    bearing = state.bearing
    if not state.mount.fit or bearing.kind.adjusted or bearing.clearance >= 0:
        return None
    if (load := state.equivalent_load) <= _COSTLY * (plain := plain_load(state.mount, state.turn)):
        return None
    return Breach(
        load / (plain + 1e-9),
        f"Fits, temperature and speed take up all of the clearance and {-bearing.clearance * 1e6:.2g} um "
        f"more, which raises the equivalent load from {plain:.0f} to {load:.0f} N. Choose a larger "
        f"{key_of('Fit.clearance_class')}, or looser seats.",
    )


def resonance(state: BearingState, turn: Turn) -> Breach | None:
    if turn.magnification <= _RESONANT:
        return None
    key = key_of(f"{type(state.machine.body).__name__}.damping_ratio")
    return Breach(
        turn.magnification,
        f"The machine runs near a resonance, which makes the top load {turn.magnification:.2g} times as "
        f"high. Change {key_of('Duty.speed')}, or give the real {key}, on which that depends.",
    )


def heat_balance(state: State) -> Breach | None:
    if (warm_up := state.warm_up) is None:
        return None
    if not warm_up.settles:
        later = f"The other values are those after {warm_up.times[-1]:.3g} s, on the way there."
        return Breach(np.inf, f"{runaway_words(warm_up)} {later}")
    if warm_up.left >= TOLERANCE:
        return Breach(
            1e3 + warm_up.left,
            f"The heat balance did not converge, and its temperatures may be off by {warm_up.left:.2g} K. "
            f"The bearing is on the edge of skidding or of running away: lower {key_of('Duty.speed')}.",
        )
    if (hottest := warm_up.temperatures[-1, :, OIL].max()) > _OIL_DATA:
        words = f"The oil runs at {hottest - 273.15:.0f} degC, far past its data."
        return Breach(hottest, f"{words} Raise {key_of('Thermal.cooling')} or {key_of('Thermal.oil_flow')}.")
    return None


def lost_shaft_settings(state: State) -> Iterator[tuple[Breach, str]]:
    """Each with its shaft's name."""
    rigid = {
        n: each
        for n, each in enumerate(state.frame.shafts)
        if (each.preload or each.endplay) and not each.sprung
    }
    stopped = shaft_preloads(state, running=False) if rigid else {}
    for number, shaft in rigid.items():
        with about(bearing=shaft.name):
            preload, endplay = key_of("Shaft.preload"), key_of("Shaft.endplay")
        if (shaft.preload or shaft.endplay < 0) and stopped[number] < 1e-6 * (shaft.preload or 1e3):
            words = "The preload is lost at this temperature: the shaft has endplay."
            yield Breach(1.0, f"{words} Raise {preload}, or hold it by a spring."), shaft.name
        elif shaft.endplay > 0 and stopped[number] > 0.01:
            words = "Temperature and speed take up all of the endplay: the bearings are preloaded."
            yield Breach(stopped[number], f"{words} Raise {endplay}."), shaft.name


_OF_A_BEARING: Sequence[Callable[[BearingState, Turn], Breach | None]] = (
    overload, interference, lost_setting, skidding, unsettled_sliding, thin_film,
    cold_start, edge_load, shoulder, groove_thrust, short_swing, radial_share, parting_rings, resonance,
)  # fmt: skip


def failure(standing: Standing) -> str:
    """The sentences that say how a check fails, and what would pass."""
    measure = measure_of(standing.name)
    assert measure is not None
    value, limit = (f"{to_shown(each, measure.shown_in):.4g}" for each in (standing.value, standing.limit))
    value, limit = (f"{float(each):.10g} {measure.shown_in}".removesuffix(" 1") for each in (value, limit))
    has = f"it has {value}" if np.isfinite(standing.value) else "it has no finite value"
    needs = "needs at least" if standing.bound == "min" else "may have at most"
    return f"It fails on {standing.name}: {has}, and {needs} {limit}. {standing.remedy}".strip()


def check(states: Iterable[State], turns: Mapping[str, Turn] | None = None) -> None:
    """Warn of each limit that fails in any of the states. A run's `turns` take the place of their own."""
    failed: dict[object, list[tuple[Breach, str, int | None]]] = {
        c: [] for c in (heat_balance, lost_shaft_settings, *CHECKED, *_OF_A_BEARING)
    }
    for state in states:
        step = state.duty.step
        with about(step=step):
            if breach := heat_balance(state):
                failed[heat_balance].append((breach, "", step))
            failed[lost_shaft_settings] += [(*each, step) for each in lost_shaft_settings(state)]
        for each in state.bearings:
            with each.named():
                turn = (turns or {}).get(each.name, each.turn)
                for standing in standing_checks(each, turn):
                    if not standing.passed:
                        # The seat that makes up the greatest lack of interference serves the other steps too.
                        lack = (
                            standing.limit - standing.value if standing.name == "creep" else -standing.margin
                        )
                        failed[standing.name].append((Breach(lack, failure(standing)), each.name, step))
                for own in _OF_A_BEARING if each.mount.sized else ():
                    if breach := own(each, turn):
                        failed[own].append((breach, each.name, step))
    for places in filter(None, failed.values()):
        # An operating point that is one of the steps has no keys of its own to name.
        steps = {(breach.severity, name) for breach, name, step in places if step is not None}
        places = [each for each in places if each[2] is not None or (each[0].severity, each[1]) not in steps]
        (worst, bearing, step), *others = sorted(places, key=lambda place: -place[0].severity)
        names = [place_of(*place[1:]) or key_of("Machine.duty") for place in others]
        listed = "; ".join(
            names[:_LISTED] + ([f"{len(names) - _LISTED} more"] if len(names) > _LISTED else [])
        )
        with about(bearing=bearing, step=step):
            warn(worst.message + (f" This fails at {listed} too." if names else ""))
