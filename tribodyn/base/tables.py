"""The one reader of numeric text tables: load histories, profiles and recordings.

`table_layout` finds the delimiter and the header in the first lines, and pandas parses the rows.
"""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from tribodyn.base.arrays import Array
from tribodyn.base.errors import InputError, warn
from tribodyn.base.numbers import parse_number
from tribodyn.base.table_cells import SPACE, decimal_of, plain, split, units_in_cells, without_unit
from tribodyn.base.table_layout import SAMPLED_LINES, find_data, find_delimiter, find_header, lines_above
from tribodyn.base.workbooks import table_text

MAX_TABLE_BYTES = 600_000_000
MAX_COLUMNS = 256
#: In characters: the most that is looked at of a text's start, and of one line there or of the text's end.
_HEAD, _LINE = 2_000_000, 20_000
_LONG_ROW = 63  #: A row with more cells than this may be a signal.
#: What may follow the data: a row of totals, and the fence of a pasted block.
_FOOTER = re.compile(r"(?i)(?:\n\"?(?:total|sum|mean|average)\b[^\n]*|\n```)+\s*$")
#: A line that starts with #, unless that is a spreadsheet's error.
_COMMENT = re.compile(r"(?m)^ *#(?![A-Z/]+[!?]|N/A|DIV).*$")
#: Spare columns take trailing delimiters. A value in one means that a row is too long.
_SPARE_COLUMNS = 2


@dataclass(frozen=True)
class Table:
    """Columns by position. A cell is checked when its column is asked for, so others may hold notes."""

    path: Path
    names: list[str]  #: as written, without the unit; empty strings where there is no header
    units: list[str]  #: from "load [N]", "load (N)" or a row of units; empty strings where there is none
    numeric: list[bool]  #: whether each column holds numbers
    preamble: list[str]  #: the lines above the header
    heading: list[list[str]]  #: the cells of the header's own rows
    lines: Array  #: the line number of each row
    _frame: Any
    decimal: str | None  #: the mark that the rows prove, if any
    _delimiter: str

    @property
    def preamble_cells(self) -> list[list[str]]:
        return [split(line, self._delimiter) for line in self.preamble]

    def is_empty(self, index: int) -> bool:
        return bool(self._frame[index].isna().all())

    def text(self, index: int) -> Any:
        """A column as a pandas series of text."""
        return self._frame[index].astype(str)

    def column(self, index: int, gaps: bool = False) -> Array:
        """A column as finite floats. A non-number is an error that names its line, or NaN with `gaps`."""
        cells = self._frame[index].to_numpy()
        if cells.dtype.kind in "fiu" and np.isfinite(cells).all():
            return cells.astype(float)
        # A long column is read in pieces, so only those around a faulty cell are left as text.
        is_float = np.fromiter((type(cell) is float for cell in cells.tolist()), bool, len(cells))
        values = np.where(is_float, cells, np.nan).astype(float)
        rows = np.flatnonzero(~np.isfinite(values)).tolist()
        # A column that was pasted in may have another decimal mark than the rest.
        decimal = decimal_of(cells[row] for row in rows[:SAMPLED_LINES] if isinstance(cells[row], str))
        for row in rows:
            if gaps and not re.search(r"\d", str(cells[row]).replace("DIV/0", "")):
                continue
            values[row] = self._number(cells[row], row, index, decimal or self.decimal)
        return values

    def _number(self, cell: object, row: int, index: int, decimal: str | None) -> float:
        text = plain(str(cell).strip())
        try:
            if cell != cell or not text:
                raise InputError("the value is missing")
            return parse_number(text, decimal if isinstance(cell, str) else ".")
        except InputError as error:
            name = repr(self.names[index]) if self.names[index] else index + 1
            raise InputError(f"{self.path}, line {self.lines[row]}, column {name}: {error}") from None


def read_table(path: Path, max_bytes: int = MAX_TABLE_BYTES) -> Table:
    """Read a workbook, or text with any usual delimiter and decimal mark, below any title and header rows."""
    text, delimiter = table_text(path, max_bytes)
    return parse_table(text, path, delimiter=delimiter)


def parse_table(text: str, path: Path, lying: bool = False, delimiter: str | None = None) -> Table:
    """The table in a file's text. With `lying`, a few long rows are taken for columns on their side."""
    head = [line[:_LINE].rstrip("\n") for line in islice(io.StringIO(text[:_HEAD]), SAMPLED_LINES)]
    with _naming(path):
        delimiter = delimiter or find_delimiter(head)
    rows = [split(line, delimiter) for line in head]
    if lying and len(rows) <= MAX_COLUMNS and max(map(len, rows), default=0) > max(len(rows), _LONG_ROW):
        return parse_table(_upright(text, delimiter), path, delimiter="\t")

    cell_units = units_in_cells(rows)
    rows = [[without_unit(cell_units.get(index), cell) for index, cell in enumerate(row)] for row in rows]
    with _naming(path):
        start, numeric = find_data(rows)
    above = lines_above(rows, start)
    names, units, header_rows = find_header([head[number] for number in above], delimiter, len(numeric))
    if len(names) > MAX_COLUMNS:
        raise InputError(f"{path}: it is over the limit of {MAX_COLUMNS} columns. Keep those that you need")

    decimal = decimal_of(cell for row in rows[start:] for cell in row)
    frame = _filled_rows(path, _parsed(path, text, start, delimiter, decimal, len(names)), len(names))
    for index, unit in cell_units.items():
        if units[index] not in ("", unit):
            raise InputError(
                f"{path}: column {index + 1} is headed {units[index]!r}, but its cells are in {unit!r}"
            )
        frame[index], units[index] = frame[index].map(partial(without_unit, unit)), unit

    numeric += [False] * (len(names) - len(numeric))
    preamble = [head[number] for number in above[: len(above) - header_rows]]
    heading = [rows[number] for number in above[len(preamble) :]]
    lines = frame.index.to_numpy()
    return Table(path, names, units, numeric, preamble, heading, lines, frame, decimal, delimiter)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _upright(text: str, delimiter: str) -> str:
    """The long rows as columns, with any label that starts one as its heading, below the short rows."""
    rows = [split(line, delimiter) for line in text.split("\n")]
    columns = zip_longest(*(row for row in rows if len(row) > _LONG_ROW), fillvalue="")
    return "\n".join("\t".join(row) for row in [*(row for row in rows if len(row) <= _LONG_ROW), *columns])


def _body(text: str, start: int) -> str:
    """The text from a line on, without its footer, and with its comments blanked."""
    body = text.split("\n", start)[-1]
    if footer := _FOOTER.search(body, max(len(body) - _LINE, 0)):
        body = body[: footer.start() + 1]
    return _COMMENT.sub("", body) if "#" in body else body


def _parsed(path: Path, text: str, start: int, delimiter: str, decimal: str | None, width: int) -> Any:
    """A data frame of every line from the first row of data on, indexed by the line's number."""
    import pandas as pd

    body = _body(text, start)
    first_width = 0 if delimiter == SPACE else body[: body.find("\n")].count(delimiter)
    has_digit_groups = decimal == "," and "." in body  # pandas would read 1.200 as a fraction.
    source = io.BytesIO(body.encode())
    del body  # A table may take half of the memory.
    try:
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning), source:
            frame = pd.read_csv(
                source,
                sep=r"\s+" if delimiter == SPACE else delimiter,
                decimal="," if decimal == "," and delimiter != "," else ".",
                dtype=str if has_digit_groups else None,
                header=None,
                names=range(max(width, first_width) + _SPARE_COLUMNS),
                index_col=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                keep_default_na=False,
                na_values=[""],
            )
    except pd.errors.ParserError as error:
        found = re.search(r"(?:line|row) (\d+)", str(error))
        line = f", line {int(found[1]) + start}" if found else ""
        raise InputError(f"{path}{line}: the row has too many values or an open quote") from None
    frame.index += start + 1
    return frame


def _filled_rows(path: Path, frame: Any, width: int) -> Any:
    """Without the blank lines and the spare columns."""
    filled = frame.notna().to_numpy()
    if (too_long := filled[:, width:].any(axis=1)).any():
        raise InputError(
            f"{path}, line {frame.index[too_long.argmax()]}: more than {width} values. "
            "Check the delimiter and the decimal mark"
        )
    kept = filled.any(axis=1)
    # In a single column, a blank line may be a missing value.
    if width == 1 and (blank := ~kept[: np.flatnonzero(kept)[-1]]).any():
        warn(
            f"{path.name}: skipped {blank.sum()} blank line(s), from line {frame.index[blank.argmax()]}. "
            "Fill them in if they are missing values."
        )
    return frame.loc[kept, : width - 1]
