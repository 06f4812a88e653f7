"""A bearing in its seats, and the play that fits, heat and speed leave it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError, key_of
from tribodyn.base.units import mm
from tribodyn.bearing.fit import Rings, operating_clearance, running_interferences
from tribodyn.bearing.geometry import Bearing
from tribodyn.bearing.limits import of_series
from tribodyn.bearing.precision import Precision
from tribodyn.bearing.ratings import Ratings
from tribodyn.dynamics.structure import Structure, body
from tribodyn.dynamics.waves import Waves
from tribodyn.ehl.problem import Contact
from tribodyn.friction.catalogue import CatalogueEntry
from tribodyn.lubrication.supply import Supply
from tribodyn.machine.train import Place

#: The tightest, the middle and the loosest case of a tolerance.
Cases = tuple[float, float, float]
NO_SEAT: Cases = (-np.inf, -np.inf, -np.inf)
#: A change of clearance by speed counts from this size on, and in full from twice it. No gauge shows less.
_UNSEEN = 0.2e-6


class Temperatures(NamedTuple):
    """Of one bearing, in K."""

    oil: float  #: which stands for the outer ring's too
    difference: float  #: by which the inner ring and the elements are warmer


ASSEMBLY = Temperatures(293.15, 0.0)


class Fit(NamedTuple):
    """Diametral sizes, cold and at rest."""

    rings: Rings
    clearance: Cases  #: unmounted
    shaft: Cases  #: interferences
    housing: Cases
    temperature_difference: float
    element_expansion: float
    stated: bool  #: or else it has no seats, and only lets heat and speed change the clearance

    def clearances(self, bearing: Bearing, temperatures: Temperatures, speeds: tuple[float, float]) -> Array:
        """In each of the three cases. A hybrid's elements grow less than its rings."""
        warming, difference = temperatures.oil - ASSEMBLY.oil, temperatures.difference
        unmounted, shaft, housing = np.array([self.clearance, self.shaft, self.housing])
        mismatch = self.rings.ring.thermal_expansion - self.element_expansion
        opened = 2 * bearing.element_diameter * mismatch * (warming + difference)
        warm = self.rings, unmounted, shaft, housing, warming, difference
        resting = operating_clearance(*warm)
        grown = operating_clearance(*warm, *speeds) - resting if any(speeds) else 0.0
        grown = grown * np.clip(2 - 2 * _UNSEEN / (np.abs(grown) + 1e-30), 0, 1)
        return np.asarray(resting + grown + opened)

    def losses(self, temperatures: Temperatures, speeds: tuple[float, float]) -> tuple[float, float]:
        """What heat and speed take from any interference on the shaft, and in the housing."""
        warm = temperatures.oil - ASSEMBLY.oil, temperatures.difference
        shaft, housing = running_interferences(self.rings, 0.0, 0.0, *warm, *speeds)
        return -shaft, -housing

    def strain(self, temperatures: Temperatures) -> float:
        """How much more the shaft has grown than the housing since assembly, over its length."""
        warming, shaft, housing = temperatures.oil - ASSEMBLY.oil, self.rings.shaft, self.rings.housing
        return (
            shaft.thermal_expansion * (warming + temperatures.difference)
            - housing.thermal_expansion * warming
        )


class Limits(NamedTuple):
    """What sets a bearing's limits, beyond its type."""

    speed: float | None  #: the maker's
    cage: str  #: materials
    seals: str


class Oscillator(NamedTuple):
    """A mass on a spring and a damper, along one axis."""

    axis: int
    mass: float
    stiffness: float
    damping: float
    tapped: bool = False  #: it is a further mode, from a tap test


class Housing(NamedTuple):
    """The outer ring's seat moves by the sum of its modes. Its own weight is left out."""

    modes: tuple[Oscillator, ...]

    def along(self, axes: Sequence[bool]) -> "Housing | None":
        """Held rigid along the other axes. None if nothing is left to move."""
        kept = tuple(each for each in self.modes if axes[each.axis])
        return Housing(kept) if kept else None

    @property
    def part(self) -> Structure:
        _, mass, stiffness, damping, _ = np.array(self.modes).T
        return body(mass, 0 * mass, stiffness, damping)

    @property
    def seat(self) -> Array:
        """Its x and y, and its z if it moves that way, over the part's coordinates."""
        axes = [each.axis for each in self.modes]
        return np.eye(max(1, *axes) + 1)[:, axes]


@dataclass(frozen=True, eq=False)
class Mount:
    """One bearing, or one pair, in its place."""

    name: str  #: empty for the one bearing of a rotor
    bearing: Bearing  #: as supplied
    entry: CatalogueEntry
    ratings: Ratings
    fit: Fit | None  #: None if the bearing's clearance is already the one in operation
    supply: Supply
    roughness: float
    shoulder_height: float
    #: The physics of its numerical contacts. Their shape and their oil follow from the state.
    contact: Contact
    place: Place
    seat_expansion: float  #: the thermal expansion of the shaft's section there
    holds: str  #: the thrust that it resists: "+z", "-z", "both" or "none"
    temperature: float | None  #: its own, in place of the duty's
    housing: Housing | None
    precision: Precision | None  #: None if it has no form errors but those that follow
    waves: tuple[Waves, ...]  #: on its own rows
    defects: tuple[tuple[float, ...], ...]  #: entries of `dynamics.system.DEFECT`, on its own rows
    size_errors: tuple[tuple[int, int, float], ...]  #: a row, an element and the error of its diameter
    limits: Limits
    sized: bool  #: or else only its ratings are known, and its geometry stands in for the real one

    @property
    def side(self) -> float:
        """The sign of the only thrust that it resists, or zero."""
        return {"+z": 1.0, "-z": -1.0}.get(self.holds, 0.0)

    @property
    def slides(self) -> bool:
        """Whether its outer ring can slide: the bearing would carry a thrust that its seat does not."""
        carries = self.bearing.thrust
        return (carries == "both" and self.holds != "both") or (carries == "one-way" and self.holds == "none")

    @property
    def tilt_limit(self) -> float:
        """In rad: the misalignment that its type is made for."""
        names = "sealed" * self.entry.closed or self.entry.series, self.entry.series, self.bearing.arrangement
        return float(np.radians(of_series(self.bearing.kind.misalignment, *names) / 60))

    @property
    def effusivities(self) -> tuple[float, float]:
        """Of the rings and of the elements."""
        ring, element = (np.sqrt(s.conductivity * s.density * s.heat_capacity) for s in self.contact.solids)
        return float(ring), float(element)

    def running(self, temperatures: Temperatures, speeds: tuple[float, float]) -> Bearing:
        """The bearing with the clearance that it has in operation."""
        bearing, fit = self.bearing, self.fit
        if fit is None:
            return bearing
        clearance = float(fit.clearances(bearing, temperatures, speeds)[1])
        if not is_possible(bearing, clearance):
            raise InputError(
                f"{key_of('Mount.fit')}: the fits, the temperature and the speed leave a diametral clearance "
                f"of {mm(clearance)}, which is impossible with elements of {mm(bearing.element_diameter)}. "
                f"Check them"
            )
        if not bearing.kind.adjusted:
            return replace(bearing, clearance=clearance)
        growth = fit.strain(temperatures) * bearing.row_spacing
        return replace(
            bearing, clearance=clearance, tightening=bearing.clearance - clearance, row_growth=growth
        )


def is_possible(bearing: Bearing, clearance: float) -> bool:
    """Whether a clearance neither crushes the elements nor lets them out."""
    most = min(0.5 * bearing.element_diameter, 1.9 * bearing.groove_offset or np.inf)
    return -0.02 * bearing.element_diameter <= clearance <= most
