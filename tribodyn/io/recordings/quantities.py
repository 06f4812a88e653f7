"""What the names and units in a recording mean."""

import re

import numpy as np

from tribodyn.base import units
from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError

_TIME = re.compile(
    r"t|ts|times?|timestamps?|time ?(axis|vector|stamp|in s|s|ms|sec)|\w+ time|elapsed|sec(ond)?s?|zeit|temps"
    r"|date ?time|epoch"
)
_FREQUENCY = re.compile(r"f|k?hz|cpm|freq\w*( \w+)?")
_RATE = re.compile(r"fs|f s|sr|sps|(sampl(e|ing)|scan) ?(rate|freq\w*)( hz)?|abtastrate")
_INTERVAL = re.compile(r"dt|delta ?[tx]|ts|tinterval|(sampl(e|ing)|time) ?(interval|period|step|time)")
_ROLES = {
    "rate": _RATE, "interval": _INTERVAL, "time": _TIME, "frequency": _FREQUENCY,
    "order": re.compile("orders?"),
}  # fmt: skip
_UNIT_AT_END = re.compile(r"(?i)(.+?)[ _/]([munµ]?s(?:ec)?|k?hz|cpm)")
#: As in accel_g or vel_mm_s. A lone V, m or in may as well tell where the sensor is.
_SIGNAL_UNIT_AT_END = re.compile(
    r"(?i)(?:.*[ _/])??(?:(m|mm|[uµμ]m|in)(?:[_/]|_?per_?|p)?s(?:ec)?[_^]?([2²])?"
    r"|(m?g|[muµμ]m|mils?|ips|mv|pa))(?:[ _](?:rms|pk|peak))?"
)
#: A sensor's g is no gram.
_GRAVITY = re.compile(r"(?i)^(m?)g(?:'?s)?$")
_SIGNALS = (units.ACCELERATION, units.VELOCITY, units.LENGTH, units.STRESS, units.VOLTAGE)
#: A clock that counts from 1970 reads between these numbers of seconds.
_EPOCH = 3e8, 5e9
#: A spreadsheet's date counts days from 1900. It reads between these, and steps by less than the last.
_SERIAL_DAYS, _DAY, _LONGEST_SERIAL_STEP = (25_000, 75_000), 86_400.0, 2e-7


def role(name: str) -> str | None:
    """What a name says that its column or variable is: time, frequency, order, rate, interval or rpm."""
    words = " ".join(re.findall(r"[^\W_]+", name.rsplit(".", 1)[-1].lower()))
    for text in (words, split_unit(words)[0]):
        if meaning := next((meaning for meaning, pattern in _ROLES.items() if pattern.fullmatch(text)), None):
            return meaning
    return "rpm" if "rpm" in words else None


def split_unit(name: str) -> tuple[str, str]:
    """A name such as time_ms, without its unit of time or frequency, and that unit."""
    match = _UNIT_AT_END.fullmatch(name)
    return (match[1], match[2]) if match else (name, "")


def unit_in_name(name: str) -> str:
    """The unit that ends a signal's name, if one does."""
    if not (match := _SIGNAL_UNIT_AT_END.fullmatch(name[-100:])):
        return ""
    length, squared, plain = match.groups()
    if plain:
        return "" if plain == "G" and "acc" not in name.lower() else plain  # It may be the point G.
    return "" if re.search(r"(?i)(?<![a-z])(ms|ins)(ec)?$", name) else f"{length}/s{'^2' if squared else ''}"


def size_of(unit: str, kind: units.Kind) -> float | None:
    try:
        return units.conversion(
            re.sub(r"(?i)^([munµ]?)sec(?:ond)?s?$", lambda m: m[1].lower() + "s", unit), kind
        )[0]
    except InputError:
        return None


def axis_scale(unit: str) -> tuple[str, float] | None:
    """Whether a unit is one of time, frequency or order, and its size in s, Hz or orders."""
    if re.fullmatch(r"(?i)ord(ers?|nung)?", unit):
        return "order", 1.0
    sizes = {"time": size_of(unit, units.TIME), "frequency": size_of(unit, units.FREQUENCY)}
    return next(((kind, size) for kind, size in sizes.items() if size), None)


def clock_unit(times: Array) -> float:
    """The size in s of the unit of times without one: a second, unless they count from 1900 or 1970."""
    first = times[0]
    if _SERIAL_DAYS[0] < first < _SERIAL_DAYS[1] and np.median(np.diff(times)) < _LONGEST_SERIAL_STEP:
        return _DAY
    return next((size for size in (1e-3, 1e-6, 1e-9) if _EPOCH[0] < first * size < _EPOCH[1]), 1.0)


def is_speed(name: str, unit: str) -> bool:
    return role(name) == "rpm" or re.fullmatch(r"(?i)rpm|(1|r|rev|u)/min|min\^?-1", unit.strip()) is not None


def is_decibels(unit: str) -> bool:
    return "db" in unit.lower()


def in_si(unit: str) -> tuple[float, str]:
    """The size of a signal's unit, and the SI unit; "1" where it is not known."""
    plain = re.sub(r"(?i)[\s_]*(\b|_)(rms|pk|peak)\b", "", unit).strip()
    plain = _GRAVITY.sub(lambda match: "milligravity" if match[1] else "gravity", plain)
    sizes = [(size_of(plain, kind), kind.si) for kind in _SIGNALS] if plain else []
    return next(((size, si) for size, si in sizes if size), (1.0, "1"))
