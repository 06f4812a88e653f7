"""Strikes and a crowd of tones may have one spectrum, and differ only in their phases."""

import numpy as np
import pytest

from tribodyn.diagnosis.unison import unison
from tribodyn.io.recordings.read import Recording

RATE, SPACING = 12_800, 107.3
TIME = np.arange(2 * RATE) / RATE


def tones(phases):
    """The harmonics from the tenth on, with an rms of 1."""
    signal = sum(np.cos(2 * np.pi * k * SPACING * TIME + phase) for k, phase in enumerate(phases, 10))
    return signal / signal.std()


def score(values, rate=SPACING, brief=False):
    if brief:
        values = values.reshape(20, -1)[::2].ravel()
    breaks = tuple(range(RATE // 10, values.size, RATE // 10)) if brief else ()
    return unison(Recording("x", values, "1", RATE, breaks=breaks), {"own": rate}, 900)["own"]


@pytest.mark.parametrize("brief", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_harmonics_in_phase_are_strikes_and_at_random_phases_they_are_not(seed, brief):
    random = np.random.default_rng(seed)
    noise = seed / 3 * random.normal(size=TIME.size)
    assert (own := score(tones(np.zeros(40)) + noise, brief=brief)) > 20
    assert score(tones(random.uniform(0, 2 * np.pi, 40)) + noise, brief=brief) < 6
    assert score(tones(np.zeros(40)) + noise, 1.31 * SPACING, brief) < own / 4


@pytest.mark.parametrize("count", [10, 20, 40])
def test_without_noise_each_harmonic_of_the_envelope_scores_the_number_of_pairs_less_one(count):
    # N equal phasors have N^2 of power in step and N apart, and four harmonics are added over their root.
    expected = sum(count - harmonic - 1 for harmonic in range(1, 5)) / 2
    assert score(tones(np.zeros(count))) == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("rate", [2.0, 7.0, 2500.0])
def test_a_rate_that_the_snapshots_cannot_hold_scores_nothing(rate):
    assert score(np.random.default_rng(0).normal(size=TIME.size), rate, brief=True) < 6


@pytest.mark.parametrize("seed", range(3))
def test_noise_and_stray_shocks_are_in_unison_at_no_rate(seed):
    random = np.random.default_rng(seed)
    shocks = 30.0 * seed * (random.random(TIME.size) < 1e-3)
    assert score(random.normal(size=TIME.size) + shocks) < 6
