"""Each variable's SI units, long name and everyday unit, declared once.

Results, summaries, CSV files, plots and the docs all read them from here.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from tribodyn.base.units import scale
from tribodyn.base.variables import bearing, checks, contact, friction, measured, shaft, surface, vibration

if TYPE_CHECKING:
    import xarray as xr


class Variable(NamedTuple):
    units: str
    long_name: str
    shown_in: str


VARIABLES = {
    name: Variable(*entry)
    for family in (vibration, contact, surface, bearing, friction, shaft, measured, checks)
    for name, entry in family.DECLARED.items()
}

#: The units that differ from those in which values are stored. Their sizes are in units.txt.
#: Those written out are for the keys of a scenario, on a sweep's axes.
SHOWN = {"nm", "mm²/s", "1/GPa"} | {
    shown for units, _, shown in (*VARIABLES.values(), *checks.CHECKED.values()) if shown != units
}


def declared(name: str) -> Variable | None:
    """Also of a shaft's bearing, as in `left.l10_hours`."""
    owner, _, own = name.rpartition(".")
    found = VARIABLES.get(own)
    return found._replace(long_name=f"{owner}: {found.long_name}") if found and owner else found


def measure_of(name: str) -> Variable | None:
    """What a check or a requirement limits. Its name may follow that of a shaft's bearing."""
    own = name.rpartition(".")[2].split(" ")[0]
    return Variable(*checks.CHECKED[own]) if own in checks.CHECKED else VARIABLES.get(own)


def shown_unit(variable: "xr.DataArray") -> str:
    """The everyday unit of a variable of a result."""
    found = declared(str(variable.name))
    units = variable.attrs.get("units", found.units if found else "1")
    return str(variable.attrs.get("shown_in", found.shown_in if found and found.units == units else units))


def to_shown(value: Any, unit: str) -> Any:
    """An SI value in an everyday unit. A unit that is not listed is SI already."""
    size, zero = scale(unit) if unit in SHOWN else (1.0, 0.0)
    return (value - zero) / size


def attributes(name: str) -> dict[str, str]:
    """The netCDF attributes of a declared variable."""
    found = declared(name) or VARIABLES[name]
    return {"units": found.units, "long_name": found.long_name}


def labelled(dataset: "xr.Dataset") -> "xr.Dataset":
    """Give units and a long name to every variable that has none yet, in place."""
    for name, variable in dataset.variables.items():
        if "long_name" not in variable.attrs:
            variable.attrs.update(attributes(str(name)))
    return dataset


def unindexed(variables: Mapping[str, Any], coordinates: Mapping[str, Any]) -> "xr.Dataset":
    """A labelled Dataset without indexes, which are most of its cost. A sweep's point needs none."""
    import xarray as xr

    return labelled(xr.Dataset(variables, xr.Coordinates(coordinates, indexes={})))


def indexed(dataset: "xr.Dataset") -> "xr.Dataset":
    """With an index on each dimension's coordinate, as users expect."""
    missing = [name for name in dataset.dims if name in dataset.coords and name not in dataset.xindexes]
    for name in missing:
        dataset = dataset.set_xindex([name])
    return dataset
