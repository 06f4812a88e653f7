"""A machine's modes at one speed, and over many: the Campbell diagram, critical speeds and unbalance."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
import xarray as xr

from tribodyn.base.arrays import Array, Reporter, silent
from tribodyn.base.errors import InputError, SolverError, note, warn
from tribodyn.base.output import Output
from tribodyn.base.variables import labelled, unindexed
from tribodyn.base.variables.shaft import ALONG_THE_SHAFT, TORSIONAL_MODES
from tribodyn.bearing.balance import Resistance
from tribodyn.dynamics.statics import ringing_roots
from tribodyn.dynamics.system import harmonic_shapes
from tribodyn.machine.equilibrium import at_speed
from tribodyn.machine.model import Model
from tribodyn.machine.shaft_model import NOTHING_RINGS, model_of, reduction_error
from tribodyn.machine.state import State

_SPEEDS = 21
_SUMMARY_MODES = 6
#: By default the diagram passes the first bending mode by this factor, but ends at this many times the speed.
_MARGIN, _WIDEST = 1.5, 8.0
#: Speed times pitch diameter, in m/s: three million mm rpm.
_FASTEST_BEARING = 3e6 * 1e-3 * np.pi / 30
#: For each shaft, as many as the reduction holds to about 1%.
_MODES = 10
#: An orbit flatter than this is a line, and whirls neither way.
_FLAT = 0.02
#: A damping ratio within this of zero is the linearisation's rounding.
_NEUTRAL = 1e-4
_RESPONSE_STEPS = 10  # between two speeds of the diagram


def found_modes(state: State, to: float | None, progress: Reporter) -> Output:
    """The modes of a state, and their diagram up to the speed `to`, or else past the first critical one."""
    speed, first = state.duty.speed, model_of(state)
    shafts, fastest = state.frame.shafts, state.machine.fastest_ratio
    found, twisting = modes_of(first)
    if not found.sizes["mode"]:
        raise InputError(NOTHING_RINGS)
    growing = found["natural_frequency"].values[found["damping_ratio"].values < -_NEUTRAL]
    if growing.size and any(any(each.cross) for shaft in shafts for each in shaft.supports):
        warn(
            f"The mode at {growing[0]:.4g} Hz is unstable: its damping is negative. Add damping, or lessen "
            f"the supports' cross-coupling."
        )
    bending = found["natural_frequency"].values[found["whirl"].values != "axial"]
    beyond = _MARGIN * max(abs(speed), 2 * np.pi * bending[:1].sum() / fastest)
    top = min(beyond, (_MARGIN if state.meshes else _WIDEST) * abs(speed) or np.inf) if to is None else to

    @cache
    def model_at(size: float) -> Model:
        return (
            first if size == abs(speed) else model_of(at_speed(state, float(np.copysign(size, speed or 1.0))))
        )

    @cache
    def both_at(size: float) -> tuple[xr.Dataset, xr.Dataset]:
        return modes_of(model_at(size))

    def modes_at(size: float) -> xr.Dataset:
        return both_at(size)[0]

    speeds = sought = _reached(modes_at, np.linspace(0, top, _SPEEDS), progress)
    groups = _by_shaft(state, "modes", found) | {"campbell": _diagram(state, [*map(both_at, speeds)], speeds)}
    if len(speeds) < _SPEEDS:
        note(
            f"The Campbell diagram ends at {speeds[-1] * 30 / np.pi:.0f} rpm, "
            "past which no equilibrium is found."
        )
    elif to is None and top < beyond:  # A critical speed is sought beyond the diagram too.
        sought = np.union1d(speeds, _reached(modes_at, np.linspace(top, beyond, 7), silent))
    if first.line and first.statics.system.harmonics[:, 3].any() and len(speeds) > 1:
        groups |= _by_shaft(state, "unbalance", _unbalance_response([*map(model_at, speeds)], speeds))
    frequencies = [*found["natural_frequency"].values.tolist(), *[None] * _SUMMARY_MODES]
    summary = {f"mode_{n + 1}": frequencies[n] for n in range(_SUMMARY_MODES)} | {
        "critical_speed": _critical_speed(modes_at, sought, fastest, ("forward", "backward", "planar")),
        "forward_critical_speed": _critical_speed(modes_at, sought, fastest, ("forward",)),
    }
    if shafts:
        groups |= _by_shaft(state, "torsion", twisting)
        frequencies = [*twisting["natural_frequency"].values.tolist(), *[None] * TORSIONAL_MODES]
        summary |= {f"torsional_mode_{n + 1}": frequencies[n] for n in range(TORSIONAL_MODES)}
        summary |= {f"{mesh.name}.frequency": mesh.frequency for mesh in state.meshes}
    if (summary["critical_speed"] or 0) * fastest * first.statics.system.rows.table["pitch"].max(
        initial=0
    ) > _FASTEST_BEARING:
        note("The critical speed lies beyond any rolling bearing's, so it is only a measure of the margin.")
    return Output(summary | ({"reduction_error": reduction_error(first)} if first.line else {}), groups)


def modes_of(model: Model) -> tuple[xr.Dataset, xr.Dataset]:
    """By rising frequency: the others, and those that have over half of their kinetic energy in twist."""
    (roots, shapes), frame, line = ringing_roots(model.statics), model.state.frame, model.line
    order, count = np.argsort(roots.imag), max(len(frame.shafts), 1)
    roots, shapes, shares = roots[order], shapes[:, order], np.zeros(len(roots))
    if line and frame.anchor:
        twists = line.reduction.shapes[part := frame.structure.parts["twist"]]
        own, whole = (
            np.sum(shapes.conj() * (mass @ shapes), axis=0).real
            for mass in (twists.T @ frame.structure.mass[part, part] @ twists, model.statics.structure.mass)
        )
        shares = own / whole
    others, twisting = (
        np.flatnonzero(shares <= 0.5)[: _MODES * count],
        np.flatnonzero(shares > 0.5)[: TORSIONAL_MODES * count],
    )
    return (
        _described(model, roots[others], shapes[:, others], shares[others], False),
        _described(model, roots[twisting], shapes[:, twisting], shares[twisting], True),
    )


def _described(model: Model, roots: Array, shapes: Array, shares: Array, twisting: bool) -> xr.Dataset:
    """A shape is the real part of (real + i imaginary) exp(i w t), and peaks at one."""
    frame, line = model.state.frame, model.line
    variables: dict[str, Any] = {
        "natural_frequency": ("mode", roots.imag / (2 * np.pi)),
        "damping_ratio": ("mode", -roots.real / np.abs(roots)),
    }
    places: dict[str, Any] = {"mode": np.arange(1, len(roots) + 1)}
    if line:
        places["position"], variables["twist_share"] = (
            ("position", frame.body.nodes, ALONG_THE_SHAFT),
            ("mode", shares),
        )
    if twisting:
        if line and frame.anchor:
            twists = _peaking((line.reduction.shapes[frame.structure.parts["twist"]] @ shapes).T)
            variables["shape_twist"] = (("mode", "position"), twists.real)
        return unindexed(variables, places)
    points = line.shapes if line else np.pad(model.followed.sensors.gauges[""].matrix, ((0, 3), (0, 0)))[:5]
    nodes = (points @ shapes).T.reshape(len(roots), len(points) // 5, 5)
    variables["whirl"] = ("mode", _whirls(model.state, nodes))
    moves = _peaking(nodes[..., :3].reshape(len(roots), 3 * nodes.shape[1])).reshape(nodes[..., :3].shape)
    for axis, values in zip("xyz" if line else "", moves.transpose(2, 0, 1), strict=False):
        variables[f"shape_{axis}_real"] = (("mode", "position"), values.real)
        variables[f"shape_{axis}_imaginary"] = (("mode", "position"), values.imag)
    return unindexed(variables, places)


def _whirls(state: State, shapes: Array) -> Array:
    """The way in which most of each mode's kinetic energy moves. `shapes` lie over (mode, node, freedom)."""
    body, ratios = state.frame.body, np.array([each.ratio for each in state.machine.body.shafts])
    momenta = (shapes.reshape(len(shapes), body.size) @ body.parts["body"].sparse["mass"]).reshape(
        shapes.shape
    )
    energy = np.sum(shapes.conj() * momenta, axis=1).real
    # The fourth and fifth freedoms are the slopes of x and of y, so a tilt circles as a deflection does.
    circling = -2 * np.sum(shapes[..., [0, 3]].conj() * momenta[..., [1, 4]], axis=2).imag
    whirl = circling @ np.sign(state.duty.speed * ratios[body.owners]) / energy.sum(axis=1)
    kinds = [2 * energy[:, 2] > energy.sum(axis=1), whirl > _FLAT, whirl < -_FLAT]
    return np.select(kinds, ["axial", "forward", "backward"], "planar")


def _peaking(shapes: Array) -> Array:
    """Each row over its largest entry."""
    return np.asarray(shapes / np.take_along_axis(shapes, np.abs(shapes).argmax(axis=1)[:, None], axis=1))


def _by_shaft(state: State, name: str, whole: xr.Dataset) -> dict[str, xr.Dataset]:
    """What runs along named shafts stands in `shafts/NAME`, and the rest in the group of this name."""
    own = {
        f"shafts/{shaft}/{name}": part for shaft, part in state.frame.body.by_shaft(whole).items() if shaft
    }
    rest = whole.drop_dims("position") if own else whole
    return own | ({name: rest} if rest.data_vars else {})


def _reached(modes_at: Callable[[float], xr.Dataset], speeds: Array, progress: Reporter) -> Array:
    """The speeds up to the first at which the bearings have no equilibrium."""
    for done, speed in enumerate(speeds):
        try:
            modes_at(speed)
        except (InputError, SolverError):
            if not done:
                raise
            return speeds[:done]
        progress("Campbell diagram", (done + 1) / len(speeds))
    return speeds


def _diagram(state: State, found: Sequence[tuple[xr.Dataset, xr.Dataset]], speeds: Array) -> xr.Dataset:
    (others, twisting), places = zip(*found, strict=True), {"speed": speeds}

    def stacked(each: Sequence[xr.Dataset], name: str, dimension: str) -> tuple[tuple[str, str], Array]:
        places[dimension] = np.arange(1, min(own.sizes["mode"] for own in each) + 1)
        return ("speed", dimension), np.array([own[name].values[: len(places[dimension])] for own in each])

    variables = {
        name: stacked(others, name, "mode") for name in ("natural_frequency", "damping_ratio", "whirl")
    }
    if state.frame.shafts:
        variables["torsional_frequency"] = stacked(twisting, "natural_frequency", "torsional_mode")
    if state.meshes:
        places["mesh"] = np.arange(1, len(state.meshes) + 1)
        variables["mesh_frequency"] = (
            ("speed", "mesh"),
            np.outer(speeds / (2 * np.pi), [m.order for m in state.meshes]),
        )
    return labelled(xr.Dataset(variables, places))


def _critical_speed(
    modes_at: Callable[[float], xr.Dataset], speeds: Array, ratio: float, whirls: Sequence[str]
) -> float | None:
    """The lowest speed (rad/s) at which a mode that whirls in one of these ways rings once a turn.

    The turns are those of the fastest shaft, which has this `ratio` to the speed.
    """

    def margin(speed: float) -> float:
        found = modes_at(speed)
        chosen = found["natural_frequency"].values[np.isin(found["whirl"].values, whirls)]
        return float(2 * np.pi * chosen.min(initial=np.inf) / ratio - speed)

    for low, high in zip(speeds, speeds[1:], strict=False):
        if margin(high) > 0:
            continue
        for _ in range(12):  # False position, or halving where no such mode exists below.
            above, below = margin(low), margin(high)
            middle = low + (high - low) * (above / (above - below) if np.isfinite(above) else 0.5)
            if abs(miss := margin(middle)) < 1e-4 * middle:
                return float(middle)
            low, high = (middle, high) if miss > 0 else (low, middle)
        return float(middle) if abs(miss) < 0.01 * middle else None
    return None


def _unbalance_response(models: Sequence[Model], speeds: Array) -> xr.Dataset:
    """The linear response along the shafts. Between two speeds, the responses of both models are blended.

    The amplitudes of shafts at different speeds add.
    """
    fine = np.linspace(0, speeds[-1], _RESPONSE_STEPS * (len(speeds) - 1) + 1)
    line, harmonics = models[0].line, models[0].statics.system.harmonics
    assert line is not None
    orders = np.unique(harmonics[harmonics[:, 3] > 0, 1])
    response = np.zeros((len(fine), len(orders), len(line.shapes)), complex)
    for model, weights in zip(models, np.eye(len(speeds)), strict=True):
        shares = np.interp(fine, speeds, weights) * (fine > 0)
        way = np.sign(models[-1].statics.system.drive.inner_speed)
        for each, order in zip(response.swapaxes(0, 1), orders, strict=True):
            each[shares > 0] += shares[shares > 0, None] * _response(model, way * fine[shares > 0], order)
    amplitudes = np.abs(response).sum(axis=1).reshape(len(fine), -1, 5)
    variables = {
        f"amplitude_{axis}": (("speed", "position"), amplitudes[..., j]) for j, axis in enumerate("xy")
    }
    return unindexed(
        variables,
        {"speed": fine, "position": ("position", models[0].state.frame.body.nodes, ALONG_THE_SHAFT)},
    )


def _response(model: Model, speeds: Array, order: float) -> Array:
    """To the unbalances of one order, over (speed, coordinate of the nodes), on this model's bearings."""
    statics, line = model.statics, model.line
    assert line is not None
    system, structure = statics.system, statics.structure
    bearings = Resistance(system.rows, system.drive[:2]).tangent(statics.position, 10 * statics.scales.length)
    stiffness = structure.stiffness + bearings
    _, orders, phases, unbalanced = system.harmonics.T
    unbalance = unbalanced * (orders == order) * np.exp(1j * phases) @ harmonic_shapes(system, structure)
    speed, w = speeds[:, None, None], order * speeds[:, None, None]
    dynamic = stiffness + 1j * w * (structure.damping + speed * structure.gyroscopic) - w**2 * structure.mass
    return np.asarray(np.linalg.solve(dynamic, speed**2 * unbalance[:, None])[..., 0] @ line.shapes.T)
