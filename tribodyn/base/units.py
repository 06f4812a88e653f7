"""Quantities such as "12,7 mm" or "3000 RPM", read into SI floats.

pint sizes each name: from units.txt, which loads at once, or else from its own large registry. The number
and the unit's structure are parsed here, because pint reads "12,7 mm" as 127 mm and evaluates "9**9**9 m".
"""

import math
import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from tribodyn.base.errors import InputError
from tribodyn.base.numbers import NUMBER, parse_number


class Kind(NamedTuple):
    """What a key measures: its name, its SI unit, and an example in the unit that people use."""

    name: str
    si: str
    example: str


NUMBER_ONLY = Kind("number", "1", "1 1")
LENGTH = Kind("length", "m", "12.7 mm")
SMALL_LENGTH = Kind("length", "m", "5 um")
ANGLE = Kind("angle", "rad", "15 deg")
TIME = Kind("time", "s", "0.5 s")
MASS = Kind("mass", "kg", "50 kg")
FORCE = Kind("force", "N", "1500 N")
ROTATION = Kind("rotational speed", "rad/s", "2000 rpm")
FREQUENCY = Kind("frequency", "Hz", "50 Hz")
VELOCITY = Kind("speed", "m/s", "3 m/s")
MODULUS = Kind("stress", "Pa", "210 GPa")
STRESS = Kind("stress", "Pa", "2.3 MPa")
PER_PRESSURE = Kind("inverse pressure", "1/Pa", "14 1/GPa")
TEMPERATURE = Kind("temperature", "K", "40 degC")
TEMPERATURE_STEP = Kind("temperature difference", "K", "5 K")
PER_TEMPERATURE = Kind("inverse temperature", "1/K", "0.026 1/K")
VISCOSITY = Kind("viscosity", "Pa s", "0.05 Pa s")
KINEMATIC_VISCOSITY = Kind("kinematic viscosity", "m^2/s", "68 cSt")
DENSITY = Kind("density", "kg/m^3", "860 kg/m^3")
CONDUCTIVITY = Kind("thermal conductivity", "W/m/K", "46 W/m/K")
HEAT_CAPACITY = Kind("heat capacity", "J/kg/K", "470 J/kg/K")
STIFFNESS = Kind("stiffness", "N/m", "500 N/um")
DAMPING = Kind("damping", "N s/m", "2000 N s/m")
UNBALANCE = Kind("unbalance", "kg m", "100 g mm")
MOMENT = Kind("moment", "N m", "1 N m")
INERTIA = Kind("moment of inertia", "kg m^2", "0.04 kg m^2")
ANGULAR_STIFFNESS = Kind("angular stiffness", "N m/rad", "50 kN m/rad")
POWER = Kind("power", "W", "55 kW")
CONDUCTANCE = Kind("thermal conductance", "W/K", "2 W/K")
THERMAL_MASS = Kind("heat capacity", "J/K", "4 kJ/K")
FLOW = Kind("volume flow", "m^3/s", "0.5 l/min")
ACCELERATION = Kind("acceleration", "m/s^2", "1 m/s^2")
VOLTAGE = Kind("voltage", "V", "1 V")

_BASE_UNITS = ("meter", "kilogram", "second", "kelvin", "ampere", "radian")
_Powers = tuple[float, ...]  # of the base units
_DEFINITIONS = Path(__file__).with_name("units.txt")
_REWRITES = [
    (r"[μµ]", "u"), (r"[−–]", "-"), (r"(?i)(?:[°º]|\bdeg(?:rees?)?_?)\s*([CF])\b", r"deg\1"), (r"°\s*K", "K"),
    (r"[°º]", "deg"), (r"\*\*", "^"), (r"[·⋅•*]|\.(?=[A-Za-z])|(?<=[A-Za-z])-(?=[A-Za-z])", " "), ('"', "in"),
    (r"(?i)\bmpa ?s\b", "mPa s"), (r"(?i)\bpas\b", "Pa s"), (r"\b(k?N)s\b", r"\1 s"), (r"\bU/min", "rpm"),
    (r"\b(k?N)(mm|cm|m)\b", r"\1 \2"), (r"\b(k?g)(mm|m|cm)(\^?2)\b", r"\1 \2\3"),
    (r"\b(k?g)(mm|m|cm)\b(?![-^\d])", r"\1 \2"), (r"/\(?(m|kg)K\b", r"/\1 K"), (r"[()]", " "), (r"\.$", ""),
    ("^%$", "percent"),
]  # fmt: skip
_FACTOR = re.compile(r"([A-Za-z_]{1,24})(?:\^?(-?[1-4]))?")
_KELVIN_AT_ZERO = {"degC": 273.15, "degF": 459.67 * 5 / 9}


def parse_quantity(text: str, kind: Kind) -> float:
    """The SI value of a number and its unit."""
    text = text.strip()
    match = re.fullmatch(rf"({NUMBER})\s*(.*)", text, re.DOTALL) if len(text) <= 100 else None
    if match is None:
        raise InputError(f'write a number and its unit, such as "{kind.example}"')
    number = parse_number(match[1])
    if not match[2]:
        if number == 0:
            return 0.0
        raise InputError(f'add the unit, as in "{match[1]} {everyday_unit(kind)}"')
    size, zero = conversion(match[2], kind)
    # Dividing by 1e6 rather than multiplying by 1e-6 makes "5 um" exactly 5e-6.
    inverse = round(1 / size) if size < 1 else 0
    return (number / inverse if math.isclose(inverse * size, 1, rel_tol=1e-15) else number * size) + zero


def everyday_unit(kind: Kind) -> str:
    return kind.example.split(" ", 1)[1]


def everyday_quantity(value: float, kind: Kind, digits: int = 4) -> str:
    unit = everyday_unit(kind)
    size, zero = conversion(unit, kind)
    return f"{(value - zero) / size:.{digits}g} {unit}"


@lru_cache(maxsize=512)  # Each result writes its scenario out, and most values are the same each time.
def format_quantity(value: float, kind: Kind) -> str:
    """Text that `parse_quantity` reads back exactly, in the everyday unit where that is possible."""
    text = everyday_quantity(value + 0.0, kind, 10)
    return text if parse_quantity(text, kind) == value else f"{value!r} {kind.si}"


@lru_cache(maxsize=512)
def conversion(unit: str, kind: Kind) -> tuple[float, float]:
    """The size of a unit in SI, and the SI value of its zero. Hz and 1/min count revolutions."""
    spelt = {"F": "farad"} if kind.si == "F" else {}  # Anywhere else, F is Fahrenheit.
    factors = _factors(spelt.get(unit, unit))
    size, powers = _product(factors)
    wanted = _product(_factors(spelt.get(kind.si, kind.si)))[1]
    if kind in (ROTATION, FREQUENCY) and powers[:-1] == wanted[:-1] and powers[-1] in (0, 1):
        return size * (2 * math.pi) ** (wanted[-1] - powers[-1]), 0.0
    if powers != wanted:
        hint = " (a pound of force is lbf)" if factors == [("lb", 1)] else ""
        raise InputError(f'{unit!r} is not a unit of {kind.name}{hint}: write, for example, "{kind.example}"')
    return size, _KELVIN_AT_ZERO.get(factors[0][0], 0.0) if kind == TEMPERATURE else 0.0


@lru_cache(maxsize=512)
def scale(unit: str) -> tuple[float, float]:
    """The size in SI of a unit that results are shown in, and the SI value of its zero."""
    factors = _factors(unit)
    return _product(factors)[0], _KELVIN_AT_ZERO.get(factors[0][0], 0.0)


def _factors(unit: str) -> list[tuple[str, int]]:
    """Names and exponents. Everything after a slash divides, as in W/m K."""
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).strip()
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    factors = []
    for place, part in enumerate(text.split("/")):
        for word in part.split():
            if word == "1" and place == 0:
                continue
            match = _FACTOR.fullmatch(word)
            if match is None:
                raise InputError(f"{unit!r} is not a unit: write names and small powers, such as kg/m^3")
            name = _spellings().get(match[1]) or _spellings().get(match[1].lower(), match[1])
            factors.append((name, int(match[2] or 1) * (-1 if place else 1)))
    return factors


def _product(factors: list[tuple[str, int]]) -> tuple[float, _Powers]:
    size, powers = 1.0, [0.0] * len(_BASE_UNITS)
    for name, exponent in factors:
        own_size, own_powers = _in_base_units(name)
        size *= own_size**exponent
        powers = [total + exponent * own for total, own in zip(powers, own_powers, strict=True)]
    return size, tuple(powers)


@cache
def _registry(everyday: bool) -> Any:
    import pint

    return pint.UnitRegistry(_DEFINITIONS) if everyday else pint.UnitRegistry()


@cache
def _spellings() -> dict[str, str]:
    """Each everyday unit's own name, by its every spelling, and by those in lower case."""
    registry = _registry(True)
    lines = (line for line in _DEFINITIONS.read_text(encoding="utf-8").splitlines() if line[:1].isalpha())
    order = [line.split()[0] for line in lines]
    names = {spelling: registry.get_name(spelling) for spelling in registry}
    return {each.lower(): names[each] for each in sorted(names, key=lambda s: order.index(names[s]))} | names


@lru_cache(maxsize=512)
def _in_base_units(name: str) -> tuple[float, _Powers]:
    import pint

    registry = _registry(name in _spellings())
    try:
        base = registry.Quantity(1.0, registry.get_name(name)).to_base_units()
    except (pint.PintError, ValueError):
        raise InputError(f"{name!r} is not a known unit") from None
    powers = dict(base.unit_items())
    known = tuple(powers.pop(unit, 0) for unit in _BASE_UNITS)
    if powers:
        raise InputError(f"{name!r} is not a mechanical, thermal or electrical unit")
    return float(base.magnitude), known


def mm(length: float) -> str:
    """A length in a message."""
    return f"{length * 1e3:.5g} mm"
