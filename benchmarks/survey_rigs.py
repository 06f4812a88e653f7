"""Diagnose random machines that owe nothing to the simulator, and print their table of docs/measurements.md.

    python benchmarks/survey_rigs.py [FIRST_SEED [MACHINES]]

A machine is noise through resonances, with the tones of a shaft and perhaps of a gear, the mains, an inverter
and the elements' passage. Three in four have a spall, whose strikes ring those resonances with 0.15 to 3
times the noise's rms. Every other four records have a unit.
"""

import sys
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import xarray as xr
from survey_waveforms import LABELS, outcome, snapshots

import tribodyn as td

SHARES = [0, 0.15, 0.3, 0.6, 3]  # the strikes' rms over the noise's, at the edges of the table's rows
FINER = 4  # A strike's time is rounded to this share of a sample.


class Rig:
    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.elements = int(random.integers(7, 20))
        self.ratio = min(random.uniform(0.6, 0.85) * np.sin(np.pi / self.elements), 0.27)  # of the diameters
        self.rate = int(random.choice([12_000, 12_800, 20_000, 25_600, 48_000]))
        self.shaft = self.between(12, min(60, self.rate / 16 / self.elements / (1 + self.ratio)))
        self.time = np.arange(int(np.clip(80 / self.shaft, 2.5, 6) * self.rate)) / self.rate
        self.frequency = np.fft.rfftfreq(self.time.size, 1 / self.rate)
        self.filter = (1 + (self.frequency / (0.43 * self.rate)) ** 24) ** -0.5
        self.modes = [(random.uniform(0.12, 0.38) * self.rate, random.uniform(0.02, 0.06))]
        self.modes += [(self.between(600, 0.42 * self.rate), random.uniform(0.015, 0.08)) for _ in range(4)]
        off = random.uniform(-0.005, 0.005) + random.choice([0, 5e-4, 2e-3]) * self.wandering(0.7)
        self.turns = np.cumsum(self.shaft * (1 + off)) / self.rate
        slip = random.uniform(0, 0.015) + random.choice([0.001, 0.004]) * self.wandering(self.shaft)
        self.cage = (1 - self.ratio) / 2 * (self.turns - np.cumsum(slip) * self.shaft / self.rate)

    def between(self, low, high):
        return float(np.exp(self.random.uniform(np.log(low), np.log(high))))

    def wandering(self, hertz):
        knots = self.random.normal(size=int(hertz * self.time[-1]) + 3)
        return np.interp(self.time, np.linspace(0, self.time[-1], knots.size), knots)

    def tone(self, cycles):
        return np.sin(2 * np.pi * cycles + self.random.uniform(0, 2 * np.pi))

    def filtered(self, values, response):
        """With an rms of 1."""
        signal = np.fft.irfft(np.fft.rfft(values)[: response.size] * response * self.filter, self.time.size)
        return signal / signal.std()

    def ringing(self, values, weights):
        shares = ((self.frequency / natural, damping) for natural, damping in self.modes)
        responses = [damping * r**2 / (1 - r**2 + 2j * damping * r) for r, damping in shares]
        return self.filtered(values, weights @ np.array(responses))

    def sound(self):
        random, turns, size = self.random, self.turns, self.time.size
        signal = self.between(0.2, 2) * self.ringing(random.normal(size=size), random.normal(size=5))
        signal += self.filtered(random.normal(size=size), 1 / (1 + self.frequency / self.between(200, 2e4)))
        signal *= 1 + (random.random() < 0.3) * random.uniform(0.05, 0.25) * self.tone(turns)
        signal /= signal.std()
        signal += self.between(0.2, 2) * sum(
            self.tone(k * turns) / k for k in range(1, random.integers(3, 9))
        )
        if random.random() < 0.5:
            teeth, other = random.integers(17, 70), random.uniform(0.2, 0.7)
            swell = 1 + sum(random.uniform(0, 0.2) * self.tone(order * turns) for order in (1, 2, other))
            orders = [k for k in range(1, 5) if k * teeth * self.shaft < 0.42 * self.rate]
            signal += self.between(0.3, 4) * swell * sum(self.tone(k * teeth * turns) / k for k in orders)
        if random.random() < 0.5:
            mains = random.choice([50, 60]) * self.time
            signal += self.between(0.1, 1) * sum(self.tone(k * mains) / k for k in (1, 2, 3, 4, 6))
        if random.random() < 0.3:
            carrier, field = random.choice([2500, 4000]), 1.02 * self.shaft * random.choice([1, 2])
            signal += sum(
                self.between(0.1, 1) * self.tone((carrier + k * field) * self.time) for k in (-4, -2, 2, 4)
            )
        if random.random() < 0.5:
            passed = self.elements * self.cage
            signal += sum(self.between(0.05, 0.5) / k * self.tone(k * passed) for k in (1, 2, 3))
        return signal

    def strikes(self, label):
        """With an rms of 1. Each follows its element's load, and a ball's two strikes may differ."""
        random, ahead = self.random, self.turns - self.cage
        cycles, zone = {
            "outer-race": (self.elements * self.cage, 0 * self.time),
            "inner-race": (self.elements * ahead, self.turns),
            "element": (2 * (1 - self.ratio) / self.ratio * ahead, self.cage),
        }[label]
        counts = np.arange(1, int(cycles[-1]) - 1)
        jitter = random.choice([0, 0.005, 0.015]) * random.normal(size=counts.size)
        times = np.interp(counts + jitter, cycles, self.time)
        away = 1 - np.cos(2 * np.pi * np.interp(times, self.time, zone))
        force = np.maximum(1 - away / random.choice([0.5, 0.8, 1, 2, 4]), 0) ** 1.5
        force *= np.exp(random.uniform(0.05, 0.4) * random.normal(size=counts.size))
        if label == "element":
            force[::2] *= random.choice([0.1, 0.4, 0.7, 1, 1])
        train = np.bincount(np.rint(FINER * self.rate * times).astype(int), force, FINER * self.time.size)
        return self.ringing(train, np.r_[1, 0.4 * random.normal(size=4)])


def surveyed(seed):
    warnings.simplefilter("ignore", td.TribodynWarning)
    rig, label = Rig(seed), LABELS[seed % 4]
    share = 0 if label == "none" else rig.between(SHARES[1], SHARES[-1])
    values = rig.between(0.3, 5) * (rig.sound() + (share and share * rig.strikes(label)))
    signal = xr.DataArray(values, {"time": rig.time}, attrs={"units": "m/s^2"} if seed // 4 % 2 else {})
    bearing = {"elements": rig.elements, "element_diameter": 0.06 * float(rig.ratio), "pitch_diameter": 0.06}
    tables = {
        "bearing": {"type": "deep-groove-ball", **bearing},
        "operation": {"speed": 2 * np.pi * rig.shaft},
        "measurement": {"sample_rate": rig.rate},
    }
    records = {"whole": signal, "ten snapshots": snapshots(signal, rig.rate)}
    return [(given, share, outcome(td.load_scenario(tables), each, label)) for given, each in records.items()]


def main(first=6000, count=800):
    with ProcessPoolExecutor(2) as pool:
        rows = [row for each in pool.map(surveyed, range(first, first + count)) for row in each]
    table = pd.DataFrame(rows, columns=["given", "share", "outcome"])
    shares = pd.cut(table["share"], [-1, *SHARES])
    print(pd.crosstab([table["given"], shares], table["outcome"], margins=True).to_string())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
