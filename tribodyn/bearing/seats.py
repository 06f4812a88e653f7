"""The seats that SKF advises for solid steel shafts, and for housings of steel or iron."""

import math
from collections.abc import Sequence

from tribodyn.base.errors import InputError
from tribodyn.bearing.fit_tables import interference_range

#: Under a rotating load, for balls or not and up to a P / C: the tolerance up to each bore, in mm.
_SHAFTS: dict[tuple[bool, float], dict[float, str]] = {
    (True, 0.05): {17: "js5", 100: "j6", 140: "k6"},
    (True, math.inf): {10: "js5", 17: "j5", 100: "k5", 140: "m5", 200: "m6", 500: "n6", math.inf: "p7"},
    (False, 0.05): {25: "j6", 60: "k6", 140: "m6"},
    (False, 0.1): {30: "k6", 50: "m5", 65: "n5", 100: "n6", 280: "p6", 500: "r6", math.inf: "r7"},
    (False, math.inf): {30: "k6", 50: "m5", 65: "n5", 85: "n6", 140: "p6", 500: "r6", math.inf: "r7"},
}
#: From loose to tight.
_TIGHTER = (
    ("g6", "h6", "h5", "js5", "j5", "j6", "k5", "k6", "m5", "m6", "n5", "n6", "p6", "p7", "r6", "r7"),
    ("G7", "H7", "J7", "K7", "M7", "N7", "P7"),
)


def advised_shaft(balls: bool, bore: float, load_ratio: float, load: str, slides: bool) -> str:
    """The `load` on the ring is "rotating", "stationary" or "axial"."""
    if load != "rotating":
        return "j6" if load == "axial" else "g6" if slides else "h6"
    tables = (sizes for (own, most), sizes in _SHAFTS.items() if own == balls and load_ratio <= most)
    return next(seat for sizes in tables for most, seat in sizes.items() if round(bore * 1e3, 6) <= most)


def advised_housing(outside_diameter: float, load_ratio: float, load: str) -> str:
    """The `load` may be "indeterminate" too."""
    if load == "rotating":
        return "P7" if load_ratio > 0.1 else "N7" if load_ratio > 0.05 else "M7"
    if load == "indeterminate":
        return "K7" if load_ratio > 0.05 else "J7"
    return "H7" if round(outside_diameter * 1e3, 6) <= 250 else "G7"


def tight_enough(
    seat: str, diameter: float, type: str, needed: float, loosest: bool = False
) -> tuple[str | None, float | None]:
    """The first seat from this one on whose mean or `loosest` interference is enough, and that interference.

    There is neither if no seat is enough. A size that the tables do not hold keeps its seat, with no value.
    """
    ladder, tabulated = _TIGHTER[seat.isupper()], False
    for each in ladder[ladder.index(seat) :]:
        try:
            low, high = interference_range(each, diameter, type)
        except InputError:
            continue
        if (has := low if loosest else (low + high) / 2) >= needed:
            return each, has
        tabulated = True
    return None if tabulated else seat, None


def tightest(seats: Sequence[str | None]) -> str | None:
    """Of those advised for one ring under several duties. None serves all if none serves one."""
    order = [*_TIGHTER[0], *_TIGHTER[1], None]
    return max(seats, key=order.index)
