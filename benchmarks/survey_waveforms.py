"""Diagnose what `waveform` writes for random machines, and print the table of docs/measurements.md.

    python benchmarks/survey_waveforms.py [FIRST_SEED [MACHINES]]

Each machine is simulated healthy, and every fourth with a spall on each part too. Each signal is diagnosed
with the machine's scenario or from its bearing and speed alone, and with its unit or as a bare array. It is
also cut into snapshots, if it lasts a second.
"""

import math
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd

import tribodyn as td

#: A designation, its usual speed in rpm, its usual radial and axial loads in N, and the rotor's mass in kg.
BEARINGS = [
    ("6205", 1800, 700, 0, 5), ("6203", 2900, 250, 60, 3), ("6310", 1480, 5000, 1200, 45),
    ("NU206", 2000, 3000, 0, 15), ("NU2212", 1200, 9000, 0, 60), ("7308", 3600, 1500, 4000, 14),
    ("30209", 900, 8000, 5000, 40), ("22220", 500, 40_000, 4000, 400), ("6008", 3000, 1200, 0, 8),
]  # fmt: skip
LABELS = ["none", "outer-race", "inner-race", "element"]
TURNS, LONGEST = 80, 6.0  # of a record; s


def machine(seed):
    """A healthy machine, with its speed, load and mass within a factor of two of the usual ones."""
    random = np.random.default_rng(seed)
    model, rpm, radial, axial, mass = BEARINGS[seed % len(BEARINGS)]
    faster, harder, heavier, stiffer = (2 ** random.uniform(-1, 1, 4)).tolist()
    tables = {
        "bearing": {"model": model},
        "lubricant": {"model": "iso-vg-68"},
        "operation": {
            "speed": f"{faster * rpm} rpm", "radial_load": harder * radial, "axial_load": harder * axial,
        },
        "rotor": {"mass": heavier * mass, "damping_ratio": random.uniform(0.02, 0.08)},
        "dynamics": {"cage_slip": float(random.choice([0, 0.005, 0.01, 0.02])), "seed": seed},
        "measurement": {
            "sample_rate": float(random.choice([12_000, 20_000, 25_600, 48_000])),
            "duration": min(round(TURNS * 60 / (faster * rpm), 1), LONGEST),
            "noise": float(random.choice([0, 0.1, 0.3, 1])),
            "seed": seed,
        },
    }  # fmt: skip
    if random.random() < 0.5:
        stiffness = 0.4 * mass * (2 * math.pi * 2500 * stiffer) ** 2
        tables["housing"] = {"mass": 0.4 * mass, "stiffness": stiffness, "damping_ratio": 0.05}
    if random.random() < 0.5:  # Balanced to the grade G2.5.
        tables["rotor"]["unbalance"] = heavier * mass * 2.5e-3 / (faster * rpm * math.pi / 30)
    scenario = td.load_scenario(tables)
    return scenario.set("bearing.elements", scenario.bearing.elements)


def damaged(scenario, label, seed):
    """A spall of 4 to 12% of the element's diameter."""
    size = scenario.bearing.element_diameter
    width = np.random.default_rng([seed, LABELS.index(label)]).uniform(0.04, 0.12) * size
    return scenario.set(
        "defects", [] if label == "none" else [{"on": label, "width": width, "depth": size / 50}]
    )


def snapshots(signal, rate):
    """Ten of 0.1 s, spread over the record."""
    size = round(0.1 * rate)
    return [signal[start : start + size] for start in np.linspace(0, signal.size - size, 10).astype(int)]


def outcome(scenario, signal, label):
    found = td.summary(td.compare(scenario, signal, sample_rate=scenario.measurement.sample_rate))
    if found["diagnosis"] == "none" != label:
        return f"none, {found['confidence']}"
    return f"{'right' if found['diagnosis'] == label else 'wrong'}, {found['confidence']}"


def surveyed(seed):
    warnings.simplefilter("ignore", td.TribodynWarning)
    sound, rows = machine(seed), []
    bare = sound.set("rotor.mass", None)
    for label in LABELS[: 1 if seed % 4 else None]:
        signal = td.waveform(damaged(sound, label, seed))
        values = signal["waveform"]["acceleration"].values
        warned = any("hardly shows" in warning for warning in td.summary(signal)["warnings"])
        ways = [
            ("unit and rotor", sound, signal),
            ("unit, no rotor", bare, signal),
            ("rotor, no unit", sound, values),
            ("neither", bare, values),
        ]
        if sound.measurement.duration >= 1:
            parts = snapshots(signal["waveform"]["acceleration"], sound.measurement.sample_rate)
            ways += [("snapshots, unit", bare, parts), ("snapshots, rotor", sound, [p.values for p in parts])]
        for given, scenario, record in ways:
            rows.append(
                (seed, label, given, outcome(scenario, record, label), warned, sound.measurement.noise)
            )
    return rows


def main(first=8000, count=270):
    with ProcessPoolExecutor(2) as pool:
        rows = [row for each in pool.map(surveyed, range(first, first + count)) for row in each]
    table = pd.DataFrame(rows, columns=["seed", "label", "given", "outcome", "warned", "noise"])
    healthy = (table["label"] == "none").rename("healthy")
    print(pd.crosstab([table["given"], healthy], table["outcome"]).to_string())
    print(table[~table["outcome"].str.startswith("right")].to_string(index=False))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
