"""Fatigue life: ISO 281 with its factors, ISO/TS 16281, and Weibull's statistics."""

import numpy as np

from tribodyn.base.arrays import Array, Real
from tribodyn.base.errors import note
from tribodyn.bearing.capacity import conformity, damage_exponents
from tribodyn.bearing.geometry import Bearing


def life_exponent(bearing: Bearing) -> float:
    return 3.0 if bearing.has_balls else 10 / 3


def weibull_slope(bearing: Bearing) -> float:
    return 10 / 9 if bearing.has_balls else 9 / 8


def first_failure(lives: Real, slopes: Real) -> float:
    """The L10 life of parts that fail independently, from each one's L10 life and Weibull slope."""
    lives, slopes = np.broadcast_arrays(np.asarray(lives, dtype=float), slopes)
    if not 0 < (life := lives.min(initial=np.inf)) < np.inf:
        return float(life)
    for _ in range(8 if np.ptp(slopes) else 1):  # They differ by 1% at most, so each step gains two digits.
        life *= np.sum((life / lives) ** slopes) ** (-1 / slopes.mean())
    return float(life)


def rolled_load(bearing: Bearing, loads: Array, weights: Array, places: Array | None) -> Array:
    """The steady, even load that does a race the same damage, over (row, slice), after Lundberg and Palmgren.

    `loads` lie over (instant, row, element, slice). `places` (instant, row) are the angles on the race at
    which element 0 stands. Without them the race turns under the loads, and each point of it meets them all.
    """
    over_time, round_the_race = damage_exponents(bearing)
    powers = loads * loads * loads * (1 if bearing.has_balls else loads)
    if places is None:
        return np.asarray(np.tensordot(weights, powers.mean(axis=2), 1) ** (1 / over_time))
    steps = np.round(places * bearing.elements / (2 * np.pi)).astype(int)
    meeting = (np.arange(bearing.elements) - steps[..., None]) % bearing.elements
    instants, rows = np.ogrid[: len(places), : places.shape[1]]
    at_points = np.tensordot(weights, powers[instants[..., None], rows[..., None], meeting], 1)
    return np.asarray(np.mean(at_points ** (round_the_race / over_time), axis=1) ** (1 / round_the_race))


def reference_life(bearing: Bearing, capacity: float, inner: Array, outer: Array) -> tuple[Array, Array]:
    """ISO/TS 16281's basic reference life, in revolutions, and its reference load, each over (row, slice).

    The races' loads are their `rolled_load`, as the load that the whole element would carry at that rate.
    `capacity` is that of all rows.
    """
    ratio, slices = (1 - bearing.gamma()) / (1 + bearing.gamma()), inner.shape[-1]
    elements, power = bearing.elements * np.cos(bearing.contact_angle), damage_exponents(bearing)[1]
    thrust_elements = bearing.elements * np.sin(bearing.contact_angle)
    if bearing.has_balls:
        t = ratio**1.72 * (conformity(bearing, "inner") / conformity(bearing, "outer")) ** 0.41
        shares = np.array([0.407, 0.389]) * elements * bearing.rows**0.7
        t, shares = (1.044 * t, shares) if bearing.kind.radial else (t, np.full(2, thrust_elements))
    else:
        t = 1.038 * ratio ** (143 / 108)
        shares = 0.83 * np.array([0.378, 0.364]) * elements * (bearing.rows * slices) ** (7 / 9) / slices
        if bearing.kind.rated_by_thrust:  # The 0.73, like the 0.83, undoes a reduction in ISO 281's rating.
            t, shares = t / 1.038, np.full(2, 0.73 * thrust_elements * slices ** (-2 / 9))
        if bearing.profile.kind == "logarithmic" and slices > 1:
            offsets = np.abs(2 * np.arange(slices) + 1 - slices) / (2 * slices - 2)
            edges = 1 - 0.01 / np.log(np.maximum(1.985 * offsets, 1e-300))
            inner, outer = edges * inner, edges * outer
    rated = capacity * (1 + t ** np.array([power, -power])) ** (1 / power) / shares
    damage = (inner / rated[0]) ** power + (outer / rated[1]) ** power
    with np.errstate(divide="ignore"):
        lives = 1e6 * damage ** (-1 / weibull_slope(bearing))
    if bearing.has_balls:
        return lives, np.full_like(lives, capacity * damage.sum() ** 0.3)
    r = 1.038 * rated[0] / rated[1]
    mean = ((inner**power + (r * outer) ** power) / (1 + r**power)) ** (1 / power)
    return lives, (
        thrust_elements if bearing.kind.rated_by_thrust else 0.323 * elements * bearing.rows
    ) * mean


def rating_life(capacity: Real, load: Real, exponent: Real) -> Real:
    """L10 in revolutions. The exponent is 3 for balls and 10/3 for rollers.

    Parameters
    ----------
    capacity : float or array
        The dynamic capacity, in N.
    load : float or array
        In N.
    exponent : float
        Of the load.

    Returns
    -------
    float or array
        In revolutions.

    Examples
    --------
    >>> from tribodyn import handbook
    >>> print(f"{handbook.rating_life(14e3, 1400, 3):.3g}")
    1e+09
    """
    return 1e6 * (capacity / load) ** exponent


def duty_cycle_life(lives: Real, shares: Real) -> Real:
    """Palmgren and Miner's sum, along the last axis. `shares` are of whatever the lives count.

    Parameters
    ----------
    lives : array
        At each step, in revolutions or hours.
    shares : array
        Of each step.

    Returns
    -------
    float or array
        In the unit of `lives`.

    Examples
    --------
    >>> from tribodyn import handbook
    >>> import numpy as np
    >>> print(f"{handbook.duty_cycle_life(np.array([1000, 4000]), np.array([0.5, 0.5])):.0f}")
    1600
    """
    return np.sum(shares, axis=-1) / np.sum(np.divide(shares, lives), axis=-1)


def weibull_reliability(life: Real, l10: Real, slope: Real = 10 / 9) -> Real:
    """The share of bearings that reach a life, in the units of `l10`.

    Parameters
    ----------
    life : float or array
        In the unit of `l10`.
    l10 : float or array
        The rating life, in revolutions or hours.
    slope : float or array
        Weibull's.

    Returns
    -------
    float or array
        From 0 to 1.

    Examples
    --------
    >>> from tribodyn import handbook
    >>> print(f"{handbook.weibull_reliability(5000, 5000):.3g}")
    0.9
    """
    return 0.9 ** ((life / l10) ** slope)


def reliability_factor(reliability: Real) -> Real:
    """ISO 281's a1: the life at this reliability over L10. It is a Weibull law with a least life of 5%.

    Parameters
    ----------
    reliability : float or array
        The share that survive, such as 0.99.

    Returns
    -------
    float or array
        Without units.

    Examples
    --------
    >>> from tribodyn import handbook
    >>> print(f"{handbook.reliability_factor(0.99):.2f}")
    0.25
    """
    if np.any((reliability < 0.9) | (reliability > 0.9995)):
        note("ISO 281's reliability factor is tabulated from 90% to 99.95%.")
    return 0.05 + 0.95 * (np.log(reliability) / np.log(0.9)) ** (2 / 3)


def adjusted_life(
    l10: Real,
    material: Real = 1,
    processing: Real = 1,
    lubrication: Real = 1,
    speed: Real = 1,
    misalignment: Real = 1,
) -> Real:
    """The life with Bamberger's five factors, D to H.

    Parameters
    ----------
    l10 : float or array
        The rating life, in revolutions or hours.
    material, processing, lubrication, speed, misalignment : float or array
        The factors, without units.

    Returns
    -------
    float or array
        In the unit of `l10`.

    Examples
    --------
    >>> from tribodyn import handbook
    >>> print(f"{handbook.adjusted_life(5000, material=2, lubrication=0.8):.0f}")
    8000
    """
    return l10 * material * processing * lubrication * speed * misalignment


def viscosity_ratio(kinematic_viscosity: Real, speed: Real, pitch_diameter: Real) -> Real:
    """ISO 281's kappa, from m^2/s, rad/s and m.

    Parameters
    ----------
    kinematic_viscosity : float or array
        In m^2/s.
    speed : float or array
        Of the shaft, in rad/s.
    pitch_diameter : float or array
        In m.

    Returns
    -------
    float or array
        Without units.

    Examples
    --------
    >>> from tribodyn import handbook
    >>> print(f"{handbook.viscosity_ratio(20e-6, 157, 0.06):.3g}")
    1.33
    """
    rpm = np.abs(speed) * 30 / np.pi
    rated = np.where(rpm < 1000, 45000 * rpm**-0.83, 4500 * rpm**-0.5) / np.sqrt(pitch_diameter * 1e3)
    return kinematic_viscosity * 1e6 / rated


def iso_life_factor(kappa: Real, fatigue_ratio: Real, balls: bool) -> Real:
    """ISO 281's a_ISO. `fatigue_ratio` is the contamination factor times the fatigue limit, over the load.

    Parameters
    ----------
    kappa : float or array
        From `viscosity_ratio`.
    fatigue_ratio : float or array
        Without units.
    balls : bool
        False for rollers.

    Returns
    -------
    float or array
        Without units.

    Examples
    --------
    >>> from tribodyn import handbook
    >>> print(f"{handbook.iso_life_factor(1.5, 0.1, balls=True):.3g}")
    3.35
    """
    if np.any(kappa < 0.1):
        note("ISO 281's life factor is undefined below a viscosity ratio of 0.1; its value at 0.1 is used.")
    kappa = np.clip(kappa, 0.1, 4)
    band = np.digitize(kappa, [0.4, 1])
    falling = kappa ** -np.choose(band, [0.054381, 0.19087, 0.071739])
    if balls:
        film = np.maximum(2.5671 - np.choose(band, [2.2649, 1.9987, 1.9987]) * falling, 0)
        spent, slope = film**0.83 * np.cbrt(fatigue_ratio), 9.3
    else:
        film = np.maximum(1.5859 - np.choose(band, [1.3993, 1.2348, 1.2348]) * falling, 0)
        spent, slope = film * fatigue_ratio**0.4, 9.185
    return np.minimum(0.1 * np.maximum(1 - spent, 0.1) ** -slope, 50)


#: ISO 281's c1 and c2 for each grade of cleanliness: in oil with an in-line filter, in other oil, and in
#: grease.
_CONTAMINATION = (
    ((0.0864, 0.5663), (0.0864, 0.6796), (0.0864, 0.6796)),
    ((0.0432, 0.9987), (0.0288, 1.141), (0.0432, 1.141)),
    ((0.0288, 1.6329), (0.0133, 1.67), (0.0177, 1.887)),
    ((0.0216, 2.3362), (0.00864, 2.5164), (0.0115, 2.662)),
    ((0.00411, 3.8974), (0.00411, 3.8974), (0.00617, 4.06)),
)


def contamination_factor(
    grade: int, kappa: float, pitch_diameter: float, filtered: bool, grease: bool
) -> float:
    """ISO 281's eC, by its annex A."""
    (c1, c2), pitch = _CONTAMINATION[grade][2 if grease else int(not filtered)], pitch_diameter * 1e3
    c2 = 1.677 if grease and grade == 2 and pitch >= 500 else c2
    return float(min(1, c1 * min(kappa, 4) ** 0.68 * pitch**0.55) * max(1 - c2 / pitch ** (1 / 3), 0))
