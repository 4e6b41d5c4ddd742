"""The rows of a download, by column name, whatever separator and encoding it was saved with."""

import csv
import io
import json
import re
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import islice
from typing import IO, TypeVar

from gateway.values.text import quote, readable

T = TypeVar("T")

ID = "Transaction ID"
_SEPARATORS = ",\t;|"
_MOST_ROWS_ABOVE_HEADER = 50
_TWICE = -1  # This is the position of a name that two columns have.
_LONGEST_LINE = 64 * 1024
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # An .xlsx and an .xls file begin so.
# These keep a cell as text in a spreadsheet: `="123"`, and an apostrophe before a number or sign.
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(\s*[-=+@].*|\d+)""", re.DOTALL)


class Mistake(Exception):
    """Something wrong with a file. The message is a sentence, and `place` its row and column."""

    def __init__(self, message: str, row: int | None = None, column: str = "") -> None:
        super().__init__(message)
        self.place = ", ".join(filter(None, [f"Row {row}" if row else "The file", column]))


class Row:
    def __init__(self, number: int, cells: list[str], positions: dict[str, int]) -> None:
        self.number = number  # Rows count from 1, as in a spreadsheet.
        self.cells = cells
        self._positions = positions

    def __getitem__(self, column: str) -> str:
        """Return a cell's text, which is empty if the file has no such column."""
        position = self._positions.get(_key_of_known(column), len(self.cells))
        if position == _TWICE:
            raise Mistake("Two columns have this name.", column=column)
        text = self.cells[position].strip() if position < len(self.cells) else ""
        if match := _KEPT_AS_TEXT.fullmatch(text):
            text = match[1] or match[2] or ""
        return readable(text).strip()

    def lacks(self, column: str) -> bool:
        """Tell whether the row ends before a column that the header has."""
        return self._positions.get(_key_of_known(column), 0) >= len(self.cells)

    def read(self, column: str, parse: Callable[[str], T]) -> T:
        """Parse a cell that must have a value. Raises `Mistake`."""
        if not (text := self[column]):
            raise Mistake("This is empty.", self.number, column)
        try:
            return parse(text)
        except ValueError as error:
            raise self.mistake(column, str(error)) from None

    def mistake(self, column: str, advice: str) -> Mistake:
        return Mistake(f"It has {quote(self[column], 40)}. {advice}", self.number, column)


class Sheet:
    def __init__(self, file: IO[bytes]) -> None:
        """Find the header, below any title. Raises `Mistake`."""
        self._file = file
        file.seek(0)
        start = file.read(4)
        if start in _WORKBOOKS:
            raise Mistake("This is a workbook or a ZIP archive. Save the sheet as CSV.")
        self._encoding = json.detect_encoding(start)  # JSON's rule tells UTF-8, -16 and -32 apart.
        self._separator, self._header_number, self._header = self._find_header()
        self._positions: dict[str, int] = {}
        for position, name in enumerate(self._header):
            key = _key(name)
            self._positions[key] = _TWICE if key in self._positions else position

    def has(self, column: str) -> bool:
        return _key(column) in self._positions

    def require(self, *alternatives: str) -> None:
        if not any(map(self.has, alternatives)):
            raise Mistake(f"The header has no {' or '.join(alternatives)}.", self._header_number)

    def rows(self) -> Generator[Row, None, None]:
        """Yield the rows below the header, but for empty ones and the header of a joined file."""
        number = self._header_number
        try:
            with self._reader(self._separator, strict=True) as reader:
                for cells in islice(reader, number, None):
                    number += 1
                    row = Row(number, cells, self._positions)
                    if "".join(cells[len(self._header) :]).strip():
                        advice = "A cell that holds the separator needs quotation marks."
                        raise Mistake(f"It has more cells than the header. {advice}", number)
                    if "".join(cells).strip() and _key(row[ID]) != _key(ID):
                        yield row
        except csv.Error:
            advice = "A quotation mark is out of place or never closed, or a cell is far too long."
            raise Mistake(advice, number + 1) from None

    def _find_header(self) -> tuple[str, int, list[str]]:
        for separator in _SEPARATORS:
            with self._reader(separator, strict=False) as reader:
                try:
                    for number, cells in enumerate(islice(reader, _MOST_ROWS_ABOVE_HEADER + 1), 1):
                        if len(cells) > 1 and _key(ID) in map(_key, cells):
                            return separator, number, cells
                except csv.Error:
                    continue
        raise Mistake(
            f"No row near the top has a column {ID}. Use the file from Download to File, with its "
            "column headings."
        )

    @contextmanager
    def _reader(self, separator: str, *, strict: bool) -> Iterator[Iterator[list[str]]]:
        self._file.seek(0)
        # `readable` takes the bytes that are not UTF-8 for Windows-1252.
        errors = "surrogateescape" if self._encoding.startswith("utf-8") else "replace"
        text = io.TextIOWrapper(self._file, self._encoding, errors, newline="")
        try:
            yield csv.reader(_lines(text), delimiter=separator, strict=strict)
        finally:
            text.detach()  # Otherwise it would close the file.


def _lines(text: IO[str]) -> Iterator[str]:
    for line in iter(partial(text.readline, _LONGEST_LINE), ""):
        if len(line) == _LONGEST_LINE:
            raise csv.Error
        yield line


def _key(name: str) -> str:
    """Reduce a column's name so that `Ship - To ZIP` and `ship-to zip` are the same."""
    return re.sub(r"[^a-z0-9]", "", name.lower())


_key_of_known = cache(_key)  # Only our own names may be cached, since a file's have no bound.
