"""Recordings as tables of text: one channel to a column or a row, perhaps beside their time or frequency."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from tribodyn.base import units
from tribodyn.base.errors import InputError, note, warn
from tribodyn.base.files import read_text
from tribodyn.base.numbers import NUMBER, decimal_mark, parse_number
from tribodyn.base.table_cells import is_number
from tribodyn.base.tables import MAX_TABLE_BYTES, Table, parse_table
from tribodyn.io.recordings.channels import MIN_SAMPLES, Axis, Channel, Contents, is_rising
from tribodyn.io.recordings.quantities import axis_scale, clock_unit, is_speed, role, split_unit, unit_in_name

_LONGEST_HEADER = 200_000  #: characters
_COUNTER = re.compile(
    r"(?i)|#|n|no\.?|nr\.?|i|index|row|line|bin|sample( ?(no\.?|number|index|#))?|unnamed: 0"
)
_NAMES_KEY = re.compile(r"(?i)(channel ?)?(names?|labels?|titles?):?|channels?:?|legend:?")
_UNITS_KEY = re.compile(r"(?i)(y[ _]?)?units?([ _]label)?:?")
_STATED_UNITS = re.compile(
    rf"(?i)[#%\s\"]*(?:(?:signal|data|engineering|eng\.?|physical)[ _]?)?{_UNITS_KEY.pattern[4:]}[ \"]*"
    r"[\s:=,;|](?P<units>.+)"
)
#: A rate such as 12,800 is read by the rows' decimal mark only if that puts it between these, in Hz.
_LIKELY_RATES = 100.0, 2e6
_SETTING = re.compile(
    rf"[#%\s\"]*([^\W\d][\w ]*?)\s*(?:[\[(]([\w/]+)[\])])?[\s\":=,;]+({NUMBER})[\s\",;]*([^\W\d][\w/]*)?"
)


def read_text_recording(path: Path) -> Contents:
    text = read_text(path, MAX_TABLE_BYTES)
    if text.strip() and len(text) < _LONGEST_HEADER and _is_only_a_header(text):
        raise InputError("it has no rows of numbers below its header. Export it again, with its data")
    return contents_of_table(parse_table(text, path, lying=True))


def _is_only_a_header(text: str) -> bool:
    """It ends in words, and has too few lines that start with a number, or hold many, to be a signal."""
    if re.search(r"(?<![\w^])\d", text.rstrip().rpartition("\n")[2]):
        return False
    lines = text.split("\n")
    rows = sum(re.match(r"\W*\d", line) is not None for line in lines)
    widest = max(len(re.findall(r"\d+", line)) for line in lines)
    return max(rows, widest) < MIN_SAMPLES


def contents_of_table(table: Table) -> Contents:
    if len(table.lines) < MIN_SAMPLES:
        raise InputError(f"it has {len(table.lines)} rows, and a signal needs {MIN_SAMPLES} or more")
    table = _with_stated_units(_with_listed_names(table))
    columns = [index for index, numeric in enumerate(table.numeric) if numeric]
    axis = None
    # A counter or an axis is among the first columns, unless its heading says what it is.
    headed = [index for index in columns[3:] if role(table.names[index]) in ("time", "frequency", "order")]
    for index in columns[:3] + headed if len(columns) > 1 else ():
        if _counts_rows(table, index) or axis is None and (axis := _axis(table, index, columns)):
            columns.remove(index)
    clock = None if axis else _clock(table)
    axis = axis or clock
    # A spreadsheet pads each line with delimiters, which would run into its last number.
    above = [line.rstrip(",;\t ") for line in table.preamble]
    settings, unread = _settings(above + (table.names if len(columns) == 1 else []), table.decimal)
    channels = [
        Channel(
            table.names[index] or f"column {index + 1}", len(table.lines), partial(table.column, index),
            table.units[index], settings.get("rate"), (lambda: axis) if axis else None,
        )
        for index in columns
        if role(table.names[index]) != "frequency"
        and not (role(table.names[index]) == "time" and is_rising(table.column(index)))
    ]  # fmt: skip
    speeds = {"header": settings["rpm"] / 60} if "rpm" in settings else {}
    return Contents(channels, speeds, unread + ("" if clock else _skipped(table)))


def _with_listed_names(table: Table) -> Table:
    """An analyser's header may list the channels' names and units in rows that each start with a key."""
    keys, rows = {"names": _NAMES_KEY, "units": _UNITS_KEY}, table.preamble_cells
    # Only both keys together tell such rows from an ordinary heading, whose first column may be "channel".
    if all(any(_listed(table, key, row) for row in rows + table.heading) for key in keys.values()):
        rows += table.heading
    elif (
        len({table.names[index] for index in np.flatnonzero(table.numeric) if _is_name(table.names[index])})
        > 1
    ):
        return table
    elif not any(_listed(table, _NAMES_KEY, row) for row in rows):
        if sum(table.numeric) == 1:
            return table
        table = _with_keyless_names(table)
    for field, key in keys.items():
        if listed := [found for row in rows if (found := _listed(table, key, row))]:
            table = replace(table, **{field: listed[-1]})  # type: ignore[arg-type]
    return table


def _with_stated_units(table: Table) -> Table:
    """A line such as "Units: g" holds for every signal that names none, and a list for each in turn."""
    numeric = np.flatnonzero(table.numeric).tolist()
    lines = table.preamble + (table.names if len(numeric) == 1 else [])
    if not (stated := [match["units"] for line in lines if (match := _STATED_UNITS.fullmatch(line[:300]))]):
        return table
    entries = [each.strip(' "[]():=') for each in re.split(r"[,;|\t]", stated[-1].rstrip(',;|\t" '))]
    has_axis = len(numeric) > 1 and is_rising(table.column(numeric[0]))
    signals = [k for k in numeric[has_axis:] if not role(table.names[k]) and not is_speed("", table.units[k])]
    if len(entries) == 1:
        entries = [] if axis_scale(entries[0]) else entries * len(signals)
    places = next(
        (each for each in (signals, numeric, range(len(table.names))) if len(each) == len(entries)), ()
    )
    if entries and not places and not all(table.units[k] for k in signals):
        warn(f'The units {stated[-1]!r} do not fit the columns, and are not used. Head each as in "x [g]".')
    own = {k: unit for k, unit in zip(places, entries, strict=False) if not unit_in_name(table.names[k])}
    return replace(table, units=[unit or own.get(k, "") for k, unit in enumerate(table.units)])


def _is_name(cell: str) -> bool:
    return bool(cell) and not is_number(cell)


def _with_keyless_names(table: Table) -> Table:
    """Where the key is lost or unknown, the names are the only row of one distinct word for each column."""
    columns = np.flatnonzero(table.numeric).tolist()
    rows = [[cell for cell in row if cell] for row in table.preamble_cells]
    fitting = [
        row[-len(columns) :]
        for row in rows
        if len(row) == len(set(row)) == len(columns) + 1 and all(map(_is_name, row))
    ]
    if len(columns) < 2 or len(fitting) != 1:
        return table
    note(f"The columns have no headings, so they are named from the header: {', '.join(fitting[0])[:200]}.")
    names = dict(zip(columns, fitting[0], strict=True))
    return replace(table, names=[names.get(index, "") for index in range(len(table.names))])


def _listed(table: Table, key: re.Pattern[str], cells: list[str]) -> list[str] | None:
    """One entry for each column, from a row that its key has pushed aside by one cell."""
    columns = np.flatnonzero(table.numeric)
    if len(cells) > columns[-1] + 1 and key.fullmatch(cells[0]):
        entries = cells[1:]
    elif columns[0] == 1 and len(cells) == columns[-1] + 1 and key.fullmatch(cells[-1]):
        entries = ["", *cells[:-1]] if table.is_empty(0) else []
    else:
        return None
    return (entries + [""] * len(table.numeric))[: len(table.numeric)] if entries else None


def _clock(table: Table) -> Axis | None:
    """A column of dates with times, or of times of day. Only the steps between them count."""
    import pandas as pd

    for index in (index for index, numeric in enumerate(table.numeric) if not numeric):
        parts = table.text(index).str.extract(r"(?:^|[\sT])(\d{1,2}:\d\d:\d\d(?:[.,]\d+)?)\s*([AaPp][Mm])?")
        if parts[0].notna().all():
            seconds = pd.to_timedelta(parts[0].str.replace(",", ".")).dt.total_seconds().to_numpy()
            # Half a day, since a clock of twelve hours wraps too.
            return Axis(np.unwrap(seconds - seconds[0], period=12 * 3600), "time", table.lines)
    return None


def _skipped(table: Table) -> str:
    for index in (index for index, numeric in enumerate(table.numeric) if not numeric):
        try:
            table.column(index)
        except InputError as error:
            if "missing" not in str(error):
                return f". A column was passed over ({str(error).removeprefix(f'{table.path}, ')})"
    return ""


def _counts_rows(table: Table, index: int) -> bool:
    if table.units[index] or not _COUNTER.fullmatch(table.names[index]):
        return False
    values = table.column(index)
    if (np.diff(values) == 1).all():
        return any(table.names) or not _is_spectrum(table, index)
    # The index of a data frame that was thinned or filtered has gaps, and the true axis stands beside it.
    has_axis = any(role(name) in ("time", "frequency", "order") for name in table.names)
    return has_axis and not (values % 1).any() and is_rising(values)


def _is_spectrum(table: Table, index: int) -> bool:
    """For columns without names: steps too long for a time record, beside values never negative."""
    values, others = (
        table.column(index),
        [k for k, numeric in enumerate(table.numeric) if numeric and k > index],
    )
    return bool(others and np.ptp(values) / len(values) >= 0.02 and table.column(others[0]).min() >= 0)


def _axis(table: Table, index: int, columns: list[int]) -> Axis | None:
    name, unit = table.names[index], table.units[index]
    if not unit:
        name, unit = split_unit(name)
    scale = axis_scale(unit) if unit and not (is_speed(name, unit) and role(name) != "frequency") else None
    if scale and (role(name) or (is_rising(table.column(index)) and "speed" not in name.lower())):
        values = table.column(index)
        return Axis(scale[1] * (values - values[0] * (scale[0] == "time")), scale[0], table.lines)
    meaning = role(name)
    if is_speed(name, unit) or "speed" in name.lower():
        return None
    if meaning not in ("time", "interval", "frequency", "order") and index != columns[0]:
        return None
    values = table.column(index)
    if not is_rising(values):
        return None
    if unit:
        raise InputError(f"its column {name!r} is in {unit!r}. Give times in s or ms, or frequencies in Hz")
    if meaning in ("frequency", "order"):
        return Axis(values, meaning, table.lines)
    size = clock_unit(values)
    is_frequency = meaning is None and size == 1 and _is_spectrum(table, index)
    if meaning is None and size == 1:
        read_as = "the frequencies of a spectrum, in Hz" if is_frequency else "time, in s"
        warn(f'Column {index + 1} is read as {read_as}. A heading such as "time [ms]" would settle it.')
    return (
        Axis(values, "frequency", table.lines)
        if is_frequency
        else Axis(size * (values - values[0]), "time", table.lines)
    )


def _settings(lines: list[str], decimal: str | None) -> tuple[dict[str, float], str]:
    """The sample rate (Hz) and speed (rpm) that lines such as "Sample rate: 12 kHz" state.

    With them comes the reason why a stated rate is not among them.
    """
    found, unread = {}, ""
    for line in lines:
        for match in _SETTING.finditer(line[:300]):
            meaning, number, unit = role(match[1]), match[3].rstrip(","), match[2] or match[4] or ""
            try:
                if not unit and re.match(r"(?i)\d{3} *(k?hz|sps|rpm)", line[match.end() :]):
                    raise InputError("its number is split over two cells")
                if meaning in ("rate", "interval"):
                    found["rate"] = _rate(meaning, number, unit, decimal)
                elif meaning == "rpm" or ("speed" in match[1].lower() and unit.lower() == "rpm"):
                    # No shaft's speed is stated to a thousandth of a turn, so such a comma groups digits.
                    found["rpm"] = parse_number(number, "," if decimal == "," and "." in number else ".")
            except (InputError, ZeroDivisionError) as error:
                if meaning in ("rate", "interval"):
                    unread = f". The header's {match[0].strip()!r} is not used ({error})"
    return {name: value for name, value in found.items() if value > 0}, "" if "rate" in found else unread


def _rate(meaning: str, number: str, unit: str, decimal: str | None) -> float:
    """In Hz, from a rate or an interval."""
    value = parse_number(number, decimal)
    if meaning == "rate":
        hertz = re.sub(r"(?i)(samples?|sa?)/s(ec)?|sps", "Hz", unit or "Hz")
        rate = value * units.conversion(hertz, units.FREQUENCY)[0]
    else:
        rate = 1 / (value * units.conversion(unit or "s", units.TIME)[0])
    is_in_doubt = not decimal_mark(number) and ("," in number or ("." in number and decimal == ","))
    if is_in_doubt and not _LIKELY_RATES[0] <= rate <= _LIKELY_RATES[1]:
        raise InputError(f"{number} is ambiguous: its mark may group digits or start a fraction")
    return rate
