"""One or many recordings of a machine: read in turn, pooled where they are short, examined and judged."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tribodyn.assembly.keys import speaking_of
from tribodyn.base.arrays import Progress, Reporter, no_progress
from tribodyn.base.errors import InputError, Note, collect_warnings, muted, pass_on
from tribodyn.diagnosis import confidence, trend
from tribodyn.diagnosis.culprit import culprit
from tribodyn.diagnosis.doubts import Doubt
from tribodyn.diagnosis.faults import Examination, check_record, examine
from tribodyn.diagnosis.glitches import without_glitches
from tribodyn.diagnosis.likeness import beside_healthy, healthy_signal, may_be_sound
from tribodyn.diagnosis.pools import Reading, joined, pools
from tribodyn.diagnosis.rates import Rates
from tribodyn.diagnosis.search import raw_spectrum
from tribodyn.diagnosis.sensor import Sensed, measurement_of, rates_by_bearing
from tribodyn.diagnosis.speeds import steadied
from tribodyn.io.recordings.read import Recording, name_of, read_recording, read_tachometer
from tribodyn.scenario.scenario import Scenario

_SAME_SPEED = 0.01
_MOST_MESSAGES = 10  #: about the files themselves


class Case(NamedTuple):
    """One recording, or one pool of snapshots, examined."""

    numbers: list[int]  #: of its recordings, from 0
    recording: Recording  #: without its values
    scenario: Scenario  #: at the steady speed that the rates are for
    rates: dict[str, Rates]  #: by bearing, from the sensor's on. A lone bearing's name is empty
    found: dict[str, Examination]  #: with each bearing's rates
    facts: dict[str, Any]  #: for the summary
    tracked: bool  #: a tachometer shows that the shaft turns
    unseen: dict[str, str]  #: the bearings of a train whose faults this record could not show, and why


class Judged(NamedTuple):
    bearing: str
    found: Examination
    doubts: list[Doubt]
    is_loud: bool  #: it shows no fault, at a level far above the first one's


class Series:
    """Holds the samples of one pool at a time, so that thousands of files take little memory."""

    def __init__(self, sources: list[Any], scenario: Scenario, progress: Reporter) -> None:
        self.sources, self.scenario, self.progress = sources, scenario, progress
        self.given = measurement_of(scenario)
        self.rows: list[dict[str, Any]] = []  #: each recording's name and levels
        self.wild_samples = 0
        self._messages: dict[str, None] = {}
        self._simulated: dict[int, Sensed | None] = {}
        self._at_speed = cache(self._steady_machine)
        if self.given.speed_file and len(sources) > 1:
            raise InputError("measurement.speed_file belongs to one recording. Give only that one")

    def cases(self) -> list[Case]:
        """Every recording or pool, oldest first. Only the last keeps its spectra."""
        alone = len(self.sources) == 1
        cases: list[Case] = []
        for pool in pools(self._readings(), len(self.sources)):
            if cases:
                cases[-1] = _thinned(cases[-1])
            cases.append(self._examined(pool, partial(self.progress, "envelopes") if alone else no_progress))
        told = list(self._messages)
        for message in told[:_MOST_MESSAGES]:
            pass_on(message)
        if left := told[_MOST_MESSAGES:]:
            kind = Note if all(isinstance(each, Note) for each in left) else str
            pass_on(kind(f"There are {len(left)} more messages about the files. The last: {left[-1]}"))
        return cases

    def _readings(self) -> Iterator[Reading]:
        for number in range(len(self.sources)):
            with collect_warnings() as messages:
                reading, wild = self._read(number)
            self._messages |= dict.fromkeys(messages)
            self.wild_samples += wild
            self.rows.append({"file": reading.name} | reading.levels)
            if len(self.sources) > 1:
                self.progress("recordings", (number + 1) / len(self.sources))
            yield reading

    def _read(self, number: int) -> tuple[Reading, int]:
        source, given = self.sources[number], self.given
        own_tachometer = None if given.speed_file else given.speed_channel
        record = read_recording(source, given.sample_rate, given.channel, own_tachometer)
        if given.speed_file:
            record = record._replace(
                speed=read_tachometer(Path(given.speed_file), given.speed_channel, record)
            )
        levels: dict[str, Any] = dict.fromkeys(("signal_rms", "kurtosis"))
        wild = 0
        if record.sample_rate:
            values, wild = without_glitches(record.values)
            if not np.ptp(values):
                raise InputError(
                    f"{name_of(source)}: it is constant but for {wild} wild samples. Check the sensor"
                )
            record, levels = record._replace(values=values), trend.levels(values)
        with self._naming([number]):
            steady = steadied(record, self.scenario)
            speed = self.scenario.need("operation.speed") if steady.speed is None else steady.speed
        seconds = steady.recording.values.size / (steady.recording.sample_rate or math.inf)
        turns = seconds * abs(speed or self.scenario.operation.outer_speed) / (2 * math.pi)
        return Reading(number, name_of(source), steady, turns, levels), wild

    @contextmanager
    def _naming(self, numbers: list[int]) -> Iterator[None]:
        """Among several recordings, an error says which."""
        with speaking_of(self.scenario):
            try:
                yield
            except InputError as error:
                names = " to ".join(dict.fromkeys(name_of(self.sources[numbers[end]]) for end in (0, -1)))
                raise InputError(f"{names}: {error}" if len(self.sources) > 1 else str(error)) from None

    def _steady_machine(self, speed: float | None) -> tuple[Scenario, dict[str, Rates]]:
        """The scenario at a steady speed (rad/s), and its bearings' rates."""
        rates = rates_by_bearing(self.scenario, speed)
        changes: dict[str, Any] = {"operation.speed": speed, "operation.end_speed": None}
        if "speed" in (self.scenario.operation.load_history or ()):
            changes["operation.load_history"] = None
        if sensor := next(iter(rates)):  # The simulation's defects must not move the sensor.
            changes["measurement.bearing"] = sensor
        return self.scenario.set(changes), rates

    def _examined(self, pool: list[Reading], progress: Progress = no_progress) -> Case:
        numbers = [each.number for each in pool]
        with self._naming(numbers):
            record, speed, change = joined([each.steady for each in pool])
            steady, rates = self._at_speed(speed)
            if record.in_orders and record.frequency is not None:
                record = record._replace(frequency=record.frequency * next(iter(rates.values())).shaft)
            unseen = _unseen(record, rates)
            rates = {name: own for name, own in rates.items() if name not in unseen}
            examined: list[tuple[Rates, Examination]] = []
            for own in rates.values():  # Twins on one shaft need only one examination.
                twin = next((each for same, each in examined if same == own), None)
                examined.append((own, twin or examine(record, own, self.given, progress)))
            found = {name: each for name, (_, each) in zip(rates, examined, strict=True)}
        drift = max(each.drift for each in found.values())
        facts: dict[str, Any] = pool[0].levels if len(pool) == 1 else trend.levels(record.values)
        facts = facts | {"speed_change": max(change or 0, drift) if drift else change}
        for name, each in found.items():
            may_be = record.sample_rate and may_be_sound(each, rates[name], steady)
            if may_be and (sensed := self._healthy(steady)):
                spectrum = raw_spectrum(sensed.acceleration, sensed.sample_rate, rates[name])
                found[name] = each._replace(verdict=beside_healthy(each, spectrum, rates[name], sensed.wavy))
        tracked = record.speed is not None and change is not None
        return Case(
            numbers,
            record._replace(values=np.zeros(0), speed=None),
            steady,
            rates,
            found,
            facts,
            tracked,
            unseen,
        )

    def _healthy(self, steady: Scenario) -> Sensed | None:
        """One simulation serves every recording at about its speed."""
        key = round(math.log(abs(steady.need("operation.speed")) or 1) / _SAME_SPEED)
        if key not in self._simulated:
            self._simulated[key] = healthy_signal(steady)
        return self._simulated[key]

    def all_judged(self, cases: list[Case], same_units: bool) -> list[Judged]:
        """Each case against the first, and against the faults of those just before it."""
        judged: list[Judged] = []
        earlier: list[tuple[str, str | None]] = []
        for case in cases:
            own = self.judged(case, cases[0], same_units)
            vanished = [] if own.found.fault else trend.vanished(earlier)
            judged.append(own._replace(doubts=own.doubts + vanished))
            is_clear = case is not cases[0] and not own.doubts
            earlier.append((self.rows[case.numbers[-1]]["file"], own.found.fault if is_clear else None))
        return judged

    def judged(self, case: Case, first: Case, same_units: bool) -> Judged:
        """A case's diagnosis, against the first. A lone pool's last level is set against its own first."""
        by_bearing = {
            name: own
            if case is first or name not in first.found
            else trend.against_baseline(own, first.found[name], same_units)
            for name, own in case.found.items()
        }
        bearing, found = culprit(by_bearing, case.rates)
        levels = [each.facts["signal_rms"] for each in (case, first)]
        if case is first:
            levels = [self.rows[case.numbers[end]]["signal_rms"] for end in (-1, 0)]
        compared = same_units and not found.fault
        loud, quiet = (trend.louder(*levels), trend.quieter(*levels)) if compared else ([], [])
        doubts = loud + quiet + confidence.doubts_of(found, case.recording, case.rates[bearing], case.tracked)
        if case.unseen and not found.fault:
            (name, why), names = next(iter(case.unseen.items())), " and ".join(case.unseen)
            doubts.append(
                Doubt(
                    f"a fault of {names} could not show. For {name}, {why.partition(':')[0]}", "Record again"
                )
            )
        return Judged(bearing, found, doubts, bool(loud))

    def history(
        self, cases: list[Case], judged: list[Judged], same_units: bool
    ) -> tuple[list[dict[str, Any]], int | None]:
        """A row for each recording, and the number from 0 of the first with the last one's sign of damage."""
        last = judged[-1]

        def shows(each: Judged) -> bool:
            if last.is_loud:
                return each.is_loud or each.found.fault is not None
            return bool(last.found.fault) and (each.found.fault, each.bearing) == (
                last.found.fault,
                last.bearing,
            )

        owners: dict[int, int] = {}
        for place, case in enumerate(cases):
            owners |= {number: place for number in case.numbers if number not in owners}
        onset = None
        if (place_of_sign := trend.first_sign(np.array([shows(each) for each in judged]))) is not None:
            own = [number for number in cases[place_of_sign].numbers if owners[number] == place_of_sign]
            onset = own[0]
            if place_of_sign and len(own) > 1 and len(cases[place_of_sign - 1].numbers) > 1:
                # The pool slides back, for as long as the sign stays in it.
                with muted():
                    size = len(cases[place_of_sign].numbers)
                    read = [self._read(number)[0] for number in range(max(own[0] - size, 0), own[-1])]
                    onset = own[-1]
                    while onset > own[0] and shows(
                        self.judged(self._examined(read[-size:]), cases[0], same_units)
                    ):
                        onset, read = onset - 1, read[:-1]
                owners |= dict.fromkeys(range(own[0], onset), place_of_sign - 1)
        verdicts = [
            {
                "diagnosis": each.found.fault or "none",
                "confidence": "doubtful" if each.doubts else "clear",
                "shaft_frequency": case.rates[each.bearing].shaft,
                "fault_indicator": each.found.spectra["fault_indicator"].values,
            }
            for case, each in zip(cases, judged, strict=True)
        ]
        return [row | verdicts[owners[number]] for number, row in enumerate(self.rows)], onset


def _unseen(record: Recording, rates: dict[str, Rates]) -> dict[str, str]:
    """A record that suits none of the bearings is an error."""
    errors = {}
    for name, own in rates.items() if record.sample_rate else ():
        try:
            check_record(record.values.size, record.sample_rate or 0.0, own)
        except InputError as error:
            errors[name] = error
    if len(errors) == len(rates):
        raise next(iter(errors.values()))
    return {name: str(error) for name, error in errors.items()}


def _thinned(case: Case) -> Case:
    found = {
        name: each._replace(
            spectra=each.spectra[["fault_indicator"]],
            band=each.band and each.band._replace(depth=np.zeros(0), evened=None),
        )
        for name, each in case.found.items()
    }
    return case._replace(found=found)
