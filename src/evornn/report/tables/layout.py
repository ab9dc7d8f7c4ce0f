"""A table as it is printed, in no particular markup."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from evornn.report.formats import number

_POWER = re.compile(r"(-?[\d.]+)e([-+]?\d+)")
THREE_DIGITS = "#.3g"
BLEW_UP = "blew up"
_MARK = "†"


@dataclass(frozen=True)
class Markup:
    """How one language writes plain text, a power of ten and bold type."""

    escape: Callable[[str], str]
    power: Callable[[str], str]
    bold: Callable[[str], str]


@dataclass(frozen=True)
class Cell:
    """Numbers set into a template, as in `Cell("[{}, {}]", (low, high))`. Without numbers it is text."""

    template: str = ""
    numbers: tuple[float, ...] = ()
    form: str = ""
    """The numbers' format spec; by default, up to three significant digits."""
    bold: bool = False

    def written(self, markup: Markup) -> str:
        if any(map(math.isnan, self.numbers)):
            return ""
        first, *rest = self.template.split("{}", len(self.numbers))
        text = markup.escape(first) + "".join(
            self._number(value, markup) + markup.escape(after)
            for value, after in zip(self.numbers, rest, strict=True)
        )
        return markup.bold(text) if self.bold and text else text

    def _number(self, value: float, markup: Markup) -> str:
        text = format(value, self.form).removesuffix(".") if self.form else number(value)
        power = _POWER.fullmatch(text)
        digits = markup.escape((power[1] if power else text).replace("inf", "∞").replace("-", "−"))
        return digits + (markup.power(str(int(power[2]))) if power else "")


@dataclass(frozen=True)
class Column:
    name: str
    group: str = ""
    """Adjacent columns of one group share a heading above their own."""
    numeric: bool = True


@dataclass(frozen=True)
class Row:
    cells: list[Cell]
    rule: bool = False
    heading: str = ""


@dataclass
class Panel:
    """One header, and the rows under it."""

    columns: list[Column]
    rows: list[Row] = field(default_factory=list)

    def add(self, rows: Iterable[Sequence[Cell | str]], heading: str = "") -> None:
        """Adds a block of rows, below a rule unless it is the first."""
        block = [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
        if block and heading:
            self.rows.append(Row([Cell()] * len(self.columns), bool(self.rows), heading))
        for place, cells in enumerate(block):
            self.rows.append(Row(cells, rule=bool(self.rows) and not place and not heading))

    def groups(self) -> Iterator[tuple[str, int, int]]:
        """Each group's heading, its first column, and the one after its last."""
        for group, members in itertools.groupby(enumerate(self.columns), lambda pair: pair[1].group):
            places = [place for place, _ in members]
            yield group, places[0], places[-1] + 1

    @property
    def is_grouped(self) -> bool:
        return any(column.group for column in self.columns)


@dataclass
class Layout:
    panels: list[Panel]
    notes: list[str] = field(default_factory=list)
    """Sentences that stand under the table."""

    def __post_init__(self) -> None:
        self.panels = [panel for panel in self.panels if panel.rows]


def figure(value: float, form: str = THREE_DIGITS, best: float = math.nan, mark: str = "") -> Cell:
    """One number, in bold where it equals `best`. An infinite error is no measurement."""
    if math.isinf(value):
        return Cell(BLEW_UP)
    return Cell("{}" + mark, (value,), form, bold=value == best)


def figure_of_runs(
    value: float, row: Mapping[str, Any], form: str = THREE_DIGITS, best: float = math.nan
) -> Cell:
    """A summary of the row's `runs`, of which some may have blown up."""
    if math.isinf(value):
        return Cell(f"{BLEW_UP} in {row['blew_up']:g} of {row['runs']:g} runs")
    return figure(value, form, best, blow_up_mark(row["blew_up"]))


def count_of_runs(counts: Iterable[int]) -> str:
    least, *_, most = sorted([*counts] * 2)
    return f"{least} to {most} runs" if least < most else f"{most} run{'s' * (most != 1)}"


def blow_up_mark(count: int) -> str:
    return _MARK if count else ""


def blow_up_note(counts: Iterable[int]) -> list[str]:
    note = (
        f"A run blew up if its error was far beyond a naive forecast's, or not finite. The mark {_MARK} "
        "means that some runs did; the CSV file counts them."
    )
    return [note] if any(counts) else []
