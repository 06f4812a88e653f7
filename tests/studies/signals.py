"""Recordings of a plain machine, made without the simulator."""

import numpy as np

import tribodyn as td

RATE, SHAFT = 12_800, 1797 / 60
ORDERS = {"outer_race": 3.585, "inner_race": 5.415, "spin": 2.357, "cage": 0.398}
BARE = td.load_scenario("cwru-6205", {"rotor.mass": None})


def speed(seconds, first=1.0, last=1.0):
    return SHAFT * np.linspace(first, last, int(seconds * RATE))


def strikes(hertz, order, size=1.0, zone=0.0, ringing=3000):
    """Strikes at an order of the shaft, which swell at another as a load zone makes them."""
    turns = np.cumsum(hertz) / RATE
    since = order * turns % 1 / (order * hertz)
    load = np.maximum(np.cos(2 * np.pi * zone * turns) + 0.5, 0) / 1.5
    return size * load * np.exp(-900 * since) * np.sin(2 * np.pi * ringing * since)


def machine(hertz, seed=0):
    """Four harmonics of the shaft, and noise."""
    turns = np.cumsum(hertz) / RATE
    noise = np.random.default_rng(seed).normal(0, 0.1, hertz.size)
    return noise + sum(0.1 / k * np.sin(2 * np.pi * k * turns) for k in range(1, 5))


def diagnosed(signal, scenario=BARE, rate=RATE):
    found = td.summary(td.compare(scenario, signal, sample_rate=rate))
    return found | {"said": " ".join(found["warnings"]), "is": (found["diagnosis"], found["confidence"])}
