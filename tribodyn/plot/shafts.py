"""A shaft or a train: its deflection, its mode shapes, and its Campbell diagram."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from tribodyn.assembly.train import train_of
from tribodyn.base.errors import muted
from tribodyn.base.variables import to_shown
from tribodyn.io.results import summary
from tribodyn.plot.style import COLOURS, GREY, axes, group, label, legend_above, literal, shown, variable
from tribodyn.scenario.scenario import load_scenario

_WHIRLS = {
    "forward": ("^", COLOURS[0]),
    "backward": ("v", COLOURS[1]),
    "planar": ("o", GREY),
    "axial": ("s", COLOURS[2]),
    "torsional": ("D", COLOURS[4]),
}
#: The rings differ in size, since the first critical speed may be the forward one.
_CRITICAL = {
    "critical_speed": ("critical", "black", 11),
    "forward_critical_speed": ("forward critical", COLOURS[0], 15),
}


def deflection(result: xr.DataTree, *, ax: Axes | None = None) -> Axes:
    """The shaft's steady deflection line, with its bearings marked.

    Parameters
    ----------
    result : xarray.DataTree
        Of `rate` or `run`, for a shaft.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.

    Examples
    --------
    >>> import tribodyn as td
    >>> result = td.rate("motor")
    >>> ax = td.plot.deflection(result)
    """
    (line, starts), ax = _along(result, "shaft", "rate, for a shaft"), axes(ax)
    for axis, colour, style in zip("xyz", COLOURS, ("-", "--", ":"), strict=False):
        ax.plot(shown(line["position"]), shown(line[axis]), style, color=colour, label=f"along {axis}")
    _mark_bearings(ax, result, starts)
    ax.set(ylabel="Deflection (µm)")
    legend_above(ax)
    return ax


def mode_shapes(result: xr.DataTree, count: int = 6, *, ax: Axes | None = None) -> Axes:
    """The lowest modes, one above the other, each along the axis in which it moves most.

    Parameters
    ----------
    result : xarray.DataTree
        Of `modes`, for a shaft.
    count : int
        How many to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.

    Examples
    --------
    >>> import tribodyn as td
    >>> result = td.modes("motor")
    >>> ax = td.plot.mode_shapes(result)
    """
    (modes, starts), ax = _along(result, "modes", "modes"), axes(ax)
    modes = modes.isel(mode=slice(count))
    position, names = shown(variable(modes, "position")), []
    for level, number in enumerate(modes["mode"].values):
        mode = modes.sel(mode=number)
        axis = max("xyz", key=lambda axis: float(mode[f"shape_{axis}_real"].max()))
        whirl = mode["whirl"].item()
        ax.plot(position, level + 0.42 * mode[f"shape_{axis}_real"], color=_WHIRLS[whirl][1])
        names.append(f"{mode['natural_frequency'].item():.0f} Hz\n{whirl}" + f", {axis}" * (whirl != "axial"))
    _mark_bearings(ax, result, starts)
    ax.set_yticks(range(len(names)), names, fontsize="small")
    return ax


def campbell(result: xr.DataTree, count: int | None = None, *, ax: Axes | None = None) -> Axes:
    """The natural frequencies against speed, with the line of once a turn and the critical speeds.

    Torsional modes are drawn too, where they lie among the others. A train's meshes add their first two
    harmonics.

    Parameters
    ----------
    result : xarray.DataTree
        Of `modes`.
    count : int, optional
        How many modes to draw. By default six, or all that a mesh's frequency reaches.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.

    Examples
    --------
    >>> import tribodyn as td
    >>> result = td.modes("motor")
    >>> ax = td.plot.campbell(result)
    """
    diagram, ax = group(result, "campbell", "modes"), axes(ax)
    teeth = diagram["mesh_frequency"].values if "mesh" in diagram.dims else np.zeros((0, 0))
    rpm, frequencies, kinds = (
        shown(diagram["speed"]),
        diagram["natural_frequency"].values,
        diagram["whirl"].values,
    )
    count = count or max(int(np.sum(frequencies.min(axis=0) < teeth.max(initial=0))), 6)
    top = 1.1 * max(frequencies[:, :count].max(initial=0), teeth.max(initial=0))
    if "torsional_mode" in diagram.dims:  # A geared mode may pass from one kind to the other with the speed.
        twists = diagram["torsional_frequency"].values
        frequencies, kinds = np.c_[frequencies, twists], np.c_[kinds, np.full(twists.shape, "torsional")]
        count += int(np.sum(twists <= top, axis=1).min())
    order = np.argsort(frequencies, axis=1)[:, :count]
    frequencies, kinds = (np.take_along_axis(each, order, axis=1) for each in (frequencies, kinds))
    ax.plot(rpm, frequencies, color="0.75", lw=0.8)
    for whirl, (marker, colour) in _WHIRLS.items():
        if (here := kinds == whirl).any():
            ax.plot(rpm[here.nonzero()[0]], frequencies[here], marker, color=colour, ms=4, label=whirl)
    for number, own in enumerate(teeth.T):
        colour = (COLOURS[5], COLOURS[6], GREY)[number % 3]
        ax.plot(rpm, own, color=colour, lw=1.2, label=f"mesh {number + 1}")
        ax.plot(rpm, 2 * own, "-.", color=colour, lw=0.8, label=f"mesh {number + 1}, twice")
    scenario, found = load_scenario(result), summary(result)
    with muted():  # The critical speeds are those at which the fastest shaft excites a mode.
        ratio = np.abs(train_of(scenario).ratios).max() if scenario.has_shaft else 1.0
    turn = "once a turn" if ratio == 1 else "once a turn of the fastest shaft"
    ax.plot(rpm, ratio * rpm / 60, "--", color="black", lw=1, label=turn)
    for key, (words, colour, size) in _CRITICAL.items():
        if found.get(key) and (at := to_shown(found[key], "rpm")) <= rpm[-1]:
            ax.plot(at, ratio * at / 60, "o", mfc="none", mec=colour, ms=size, label=words)
    if speed := scenario.operation.speed:
        ax.axvline(abs(speed) * 30 / np.pi, color=COLOURS[3], lw=1, label="operating speed")
    ax.set(
        xlabel=label(diagram["speed"]),
        ylabel="Natural frequency (Hz)",
        xlim=(0, rpm[-1] or None),
        ylim=(0, top if teeth.size else None),
    )
    legend_above(ax)
    return ax


def unbalance_response(result: xr.DataTree, *, ax: Axes | None = None) -> Axes:
    """The largest amplitude along the shaft that its unbalance causes, against speed, on linearised bearings.

    Parameters
    ----------
    result : xarray.DataTree
        Of `modes`, for a shaft with an unbalanced disk.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.

    Examples
    --------
    >>> import tribodyn as td
    >>> result = td.modes("motor")
    >>> ax = td.plot.unbalance_response(result)
    """
    response = _along(result, "unbalance", "modes, for a shaft with unbalance")[0].isel(speed=slice(5, None))
    ax = axes(ax)
    for axis, colour, style in zip("xy", COLOURS, ("-", "--"), strict=False):
        largest = np.nanmax(shown(response[f"amplitude_{axis}"]), axis=1)
        ax.semilogy(shown(response["speed"]), largest, style, color=colour, label=f"along {axis}")
    ax.set(xlabel=label(response["speed"]), ylabel="Largest amplitude (µm)", xlim=0)
    legend_above(ax)
    return ax


def _along(result: xr.DataTree, name: str, maker: str) -> tuple[xr.Dataset, dict[str, float]]:
    """A group over `position`, and where each shaft starts in it. Those of a train are laid end to end."""
    if not (isinstance(result, xr.DataTree) and "shafts" in result.children):
        return group(result, name, maker), {"": 0.0}
    parts, starts, start = [], {}, 0.0
    for shaft, node in result["shafts"].children.items():
        own = node.to_dataset() if name == "shaft" else group(node, name, maker)
        own = own.drop_dims([each for each in ("bearing", "support") if each in own.dims])
        places = variable(own, "position").variable
        gap = 0.15 * places.values[-1]
        own = own.reindex(
            position=[*places.values, places.values[-1] + gap / 2], fill_value=np.nan
        )  # It breaks the lines.
        parts.append(own.assign_coords(position=("position", start + own["position"].values, places.attrs)))
        starts[shaft], start = start, start + places.values[-1] + gap
    return xr.concat(parts, "position", data_vars="minimal", coords="minimal", compat="override"), starts


def _mark_bearings(ax: Axes, result: xr.DataTree, starts: dict[str, float]) -> None:
    for name, bearing in load_scenario(result).bearings.items():
        place = 1e3 * (starts.get(bearing.shaft or "", 0.0) + bearing.at)
        ax.axvline(place, color=GREY, lw=0.6)
        ax.annotate(
            literal(name), (place, 0), (3, 3), ("data", "axes fraction"), "offset points",
            fontsize="small", color=GREY, rotation=90 * (len(starts) > 1),
        )  # fmt: skip
    names = f": {literal(', '.join(starts))}, end to end" * (len(starts) > 1)
    ax.set(xlabel=f"Position along the shaft{'s' * bool(names)}{names} (mm)")
