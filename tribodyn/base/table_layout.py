"""A text table's delimiter, first row of data and header, from its first lines.

No library does this for the files that must be read. `csv.Sniffer`, which pandas uses, and CleverCSV both
split at the comma of `0,5 1,25`, and at the space within a date. Neither finds the data below an analyser's
settings, tells a row of units from one of names, or says that `1,5` may be one number or two.
"""

import re
from collections import Counter
from typing import NamedTuple

from tribodyn.base.errors import InputError, note
from tribodyn.base.table_cells import SPACE, is_number, is_unit, split, unit_of

SAMPLED_LINES = 400
#: The delimiter of a table with one column, whose lines do not hold it.
_NO_DELIMITER = ";"
_SPACED_NUMBERS = r"^[-+−\d.,eE]*\d +[-+−\d.,eE ]*$"
_COMMA_BETWEEN_CELLS = r"\.\d+,|, "
_COMMA_OUTSIDE_A_NUMBER = re.compile(r"(?<!\d),|,(?!\d)")
_ONE_NUMBER_OR_TWO = re.compile(r"[-+−]?\d+(,\d+([eE][-+]?\d+)?)?")
#: No whole number starts with a zero, nor is one -0.
_ONLY_A_FRACTION = re.compile(r",0\d|^-0,")
_WORD = re.compile("[A-DF-Za-df-z]")
#: What a program writes where it has no number. A person may also leave a dash, or write "about 1.5".
_NO_NUMBER = re.compile(r"(?i)nan|-?inf|n/a|#(?:n/a|[a-z/0]+[!?])")
_SPOILT_NUMBER = re.compile(r"(?i)|nan|-?inf|n/?a|#\S+|-|[a-z~<>]* ?-?\d+\.\d+")
_NOT_A_RULE = re.compile(r"[^-=_|+\s,;]")
#: "load [N]", "load (N)", "load in N" or "load / N".
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:[\[(]\s*(.*?)\s*[\])]|\s(?:in|/)\s+(\S+))")
_WORDS_WITH_UNIT = re.compile(r"[^\s\[(][^\[(]*[\[(][^\])]*[\])]")
_WORD_PERHAPS_WITH_UNIT = re.compile(r"[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?")


class Header(NamedTuple):
    names: list[str]
    units: list[str]
    rows: int  #: how many of the lines above the data it takes


def find_delimiter(head: list[str]) -> str:
    """The first of tab, semicolon, bar and comma that most rows hold, unless the comma is a decimal mark."""
    data = [line for line in head if re.search(r"\d", line) and not line.lstrip().startswith("#")]
    data = [re.sub('"[^"]*"', "0.0", line).strip(" ") for line in data[len(data) // 2 :]]

    def usual(pattern: str) -> bool:
        return sum(re.search(pattern, line) is not None for line in data) > len(data) / 2

    for delimiter in "\t;|":
        if usual(re.escape(delimiter)):
            return delimiter
    if data and all(map(unit_of, data)) and not usual(","):
        return _NO_DELIMITER
    if not usual(",") or (usual(_SPACED_NUMBERS) and not usual(_COMMA_BETWEEN_CELLS)):
        return SPACE
    if not all(map(_ONE_NUMBER_OR_TWO.fullmatch, data)):
        return ","
    if titles := [line for line in head if _WORD.search(line)]:
        return "," if any(map(_COMMA_OUTSIDE_A_NUMBER.search, titles[-2:])) else _NO_DELIMITER
    if any(_ONLY_A_FRACTION.search(line) or "," not in line for line in data):
        return _NO_DELIMITER
    raise InputError(f"{data[0]!r} may be one number or two. Add a header row that names the columns")


def find_data(rows: list[list[str]]) -> tuple[int, list[bool]]:
    """The index of the first row of data, and which columns hold numbers: those that do so in most rows."""
    patterns = [tuple(map(is_number, row)) for row in rows]
    counted = Counter(pattern for pattern in reversed(patterns) if any(pattern))
    if not counted:
        raise InputError(f"no rows of numbers in the first {SAMPLED_LINES} lines")
    usual = counted.most_common(1)[0][0]
    start = patterns.index(usual)
    for number in reversed(range(start)):
        if _is_spoilt_data(rows, number, start):
            start = number
        elif any(rows[number]):
            break
    return start, list(usual)


def _is_spoilt_data(rows: list[list[str]], number: int, start: int) -> bool:
    """A faulty row above the first sound one must be reported, and not be taken for a title."""
    row, first = rows[number], rows[start]
    if not row:
        return False
    has_time_stamp = ":" in row[0] and re.sub(r"\d", "0", row[0]) == re.sub(r"\d", "0", first[0])
    if has_time_stamp:
        return True
    lists_settings = number < start - 1 and len(row) > len(first)  # Blank lines set it apart.
    if lists_settings or not any(map(is_number, row)):
        return False
    above = rows[number - 1] if number else []
    is_below_header = len(above) == len(row) and not any(map(is_number, above))
    return is_below_header or is_number(row[0]) or _SPOILT_NUMBER.fullmatch(row[0]) is not None


def lines_above(rows: list[list[str]], start: int) -> list[int]:
    """The indices of the titles and the header. Rows of NaN before the data begin are neither."""
    above = [number for number in range(start) if any(rows[number])]
    while above and all(map(_NO_NUMBER.fullmatch, rows[above[-1]])):
        note(f"Line {above.pop() + 1} holds no numbers, and is skipped.")
    return above


def find_header(above: list[str], delimiter: str, width: int) -> Header:
    """From the lines above the data: a row of names, and perhaps one of units below it."""
    lines = [line for line in above if _NOT_A_RULE.search(line)]
    rows = [_titles(line.lstrip("#% "), delimiter, width) for line in lines[-2:]]
    if all(len(row) < width for row in rows):
        return Header([""] * width, [""] * width, 0)
    has_units = len(rows) == 2 and len(rows[0]) >= width and all(map(is_unit, rows[1]))
    titles = rows[0] if has_units else rows[-1]
    names = titles + [""] * (width - len(titles))
    units = [cell.strip("[]() ").lstrip("-") for cell in rows[1]] if has_units else []
    units = (units + [""] * len(names))[: len(names)]
    for index, title in enumerate(names):
        if match := _NAME_AND_UNIT.fullmatch(title):
            own = match[2] or match[3] or ""
            if own and units[index] not in ("", own):
                note(f"The column {title!r} is read in {units[index]!r}, as the row below it says.")
            names[index], units[index] = match[1], units[index] or own
    return Header(names, units, 1 + has_units)


def _titles(line: str, delimiter: str, width: int) -> list[str]:
    """Where spaces part the columns a title may hold some too, so the split that fits the data wins."""
    if delimiter != SPACE:
        return split(line, delimiter)
    if width == 1:
        return [line.strip().strip('"')]
    splits = [
        split(line, SPACE),
        re.split(r"\s{2,}", line.strip()),
        _WORDS_WITH_UNIT.findall(line),
        _WORD_PERHAPS_WITH_UNIT.findall(line),
    ]
    return next((titles for titles in splits if len(titles) == width), splits[0])
