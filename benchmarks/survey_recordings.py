"""Diagnose a folder of labelled recordings, and print the table by rig of docs/measurements.md.

    python benchmarks/survey_recordings.py FOLDER

FOLDER/index.csv has the columns file, set, truth, "speed [rpm]", elements, "element_diameter [mm]" and
"pitch_diameter [mm]". Each record is diagnosed from its geometry and speed alone, whole and
then from ten snapshots of 0.1 s. The files are WAV.
"""

import sys
import warnings
from pathlib import Path

import pandas as pd
from scipy.io import wavfile
from survey_waveforms import snapshots

import tribodyn as td

COLUMNS = [
    "right, clear",
    "right, doubtful",
    "none, doubtful",
    "none, clear",
    "wrong, doubtful",
    "wrong, clear",
]
COLUMNS += ["healthy, clear", "healthy, doubtful", "false alarm, doubtful", "false alarm, clear"]


def outcome(folder, row, whole):
    bearing = {name: f"{row[f'{name} [mm]']} mm" for name in ("element_diameter", "pitch_diameter")}
    bearing |= {"type": "deep-groove-ball", "elements": int(row["elements"])}
    scenario = {"bearing": bearing, "operation": {"speed": f"{row['speed [rpm]']} rpm"}}
    record, rate = folder / row["file"], None
    if not whole:
        rate, values = wavfile.read(record)
        record = snapshots(values.astype(float), rate)
    found = td.summary(td.compare(scenario, record, sample_rate=rate))
    if found["diagnosis"] == "none":
        kind = "healthy" if row["truth"] == "none" else "none"
    elif row["truth"] == "none":
        kind = "false alarm"
    else:
        kind = "right" if found["diagnosis"] == row["truth"] else "wrong"
    return f"{kind}, {found['confidence']}"


def survey(whole):
    warnings.simplefilter("ignore", td.TribodynWarning)
    folder = Path(sys.argv[1])
    index = pd.read_csv(folder / "index.csv")
    index["outcome"] = [outcome(folder, row, whole) for _, row in index.iterrows()]
    table = pd.crosstab(index["set"], index["outcome"], margins=True).reindex(columns=COLUMNS, fill_value=0)
    print(table.to_string())
    for name, rows in index[~index["outcome"].isin(["right, clear", "healthy, clear"])].groupby("outcome"):
        print(f"{name}: {', '.join(rows['file'])}")


if __name__ == "__main__":
    survey(whole=True)
    survey(whole=False)
