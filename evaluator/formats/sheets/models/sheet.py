"""One table of a model: its header, its rows, and the role of each column."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from evaluator.formats.reading.decimals import Decimals
from evaluator.formats.reading.headers import column_name, is_headed, named_column, words_of
from evaluator.formats.reading.table import Row, Table, Valueless
from evaluator.formats.sheets.models.roles import SHAPES, Rule, rules_for
from evaluator.formats.sheets.models.rows import header_and_body
from evaluator.formats.sheets.models.values import BLANKS, HAS_SHAPE, is_unlimited
from evaluator.formats.sheets.models.words import Heading, heading_of
from evaluator.model.cached import cached_property
from evaluator.model.errors import InputError, Located, shown

Value = TypeVar("Value")

_SAMPLE = 200  # distinct cells by which a column's shape is told
_FAULTS_PER_COLUMN = 10
_NUMBERED = ("window", "break")
_GOODS = ("load", "delivery", "pickup", "capacity")
_NAMING = ("id", "place", "start", "end", "depot")  # of several such columns, the likeliest serves
_ERRANDS = {"call", "calls", "booking", "ticket"}  # these name an order, but "Call required" asks for a phone call
_ADDING = ("skills", "only_vehicles", "not_vehicles", "type")  # several such columns all hold


@dataclass(eq=False)
class Column:
    """``key`` tells one window or load from another. ``whose`` names the vehicles that it holds for, if not all.

    ``told`` is what the report says of it beside its role.
    """

    at: int
    header: str
    name: str
    heading: Heading
    sample: list[str]
    role: str = ""
    key: str = ""
    whose: str = ""
    rank: int = 0
    is_chosen: bool = False
    told: str = ""

    def has_shape(self, shape: str) -> bool:
        return any(map(HAS_SHAPE[shape], self.sample))


class Sheet:
    """``kind`` is "orders", "vehicles", "depots" or "overrides". Faults are added to ``problems``.

    ``chosen`` holds the user's headers by role. A header may end or begin with one of the ``fleet``'s names.
    """

    def __init__(
        self,
        kind: str,
        source: str,
        table: Table,
        chosen: Mapping[str, str],
        problems: list[str],
        fleet: Collection[str] = (),
    ) -> None:
        self.kind, self.table, self.chosen, self._problems = kind, table, chosen, problems
        self.title = source if table.sheet is None else f"{source}: sheet {shown(table.sheet)}"
        self.header, self.rows = header_and_body(kind, table, chosen.values())
        self.passed: list[Row] = []
        self._faults: dict[int, int] = {}
        width = max(len(row.cells) for row in (self.header, *self.rows))
        self.columns = [self._column(at) for at in range(width)]
        self.columns = [each for each in self.columns if each.header or each.sample]
        self._take_chosen(width)
        unwanted = {role for role, header in chosen.items() if header.lower() == "none"}
        for column in self.columns:
            if not column.is_chosen:
                self._guess(column, fleet)
                if {column.role, f"{column.role}.{column.key}"} & unwanted:
                    column.role, column.is_chosen = "", True

    def _column(self, at: int) -> Column:
        cells = dict.fromkeys(row.at(at) for row in self.rows)
        header = self.header.at(at)
        sample = [cell for cell in cells if cell not in BLANKS and cell != header][:_SAMPLE]
        return Column(at, header, column_name(self.header, at), heading_of(header), sample)

    def _take_chosen(self, width: int) -> None:
        for spelt, wanted in self.chosen.items():
            if spelt == "ignore":
                for column in self.columns:
                    names = (wanted, *map(str.strip, wanted.split(",")))
                    column.is_chosen |= any(is_headed(column.header, n) or n == str(column.at + 1) for n in names)
            elif wanted.lower() != "none":
                try:
                    at = named_column(self.header, width, f"{self.kind}.{spelt}", wanted)
                except InputError as error:
                    self.refuse(error.problems[0])
                    continue
                column = self._column(at)
                self.columns = [each for each in self.columns if each.at != at or each.role] + [column]
                role, _, column.whose = spelt.partition("@")
                column.role, _, key = role.partition(".")
                column.key, column.rank, column.is_chosen = key or _key(column), -1, True
        self.columns.sort(key=lambda column: column.at)

    def _guess(self, column: Column, fleet: Collection[str]) -> None:
        for whose, header in (*_without_vehicles(column.header, fleet), ("", column.header)):
            heading = heading_of(header)
            rules = rules_for(self.kind, heading)
            rule = _best([each for each in rules if not whose or each.role.startswith(("service", "window"))], column)
            if rule and not (rule.role in ("required", "optional") and _ERRANDS.intersection(words_of(header))):
                column.role, column.rank, column.whose, column.heading = rule.role, rule.rank, whose, heading
                column.key = _key(column)
                return

    def settle_rivals(self) -> None:
        """Leave one column for each role. Two that constrain alike, and differ, are refused."""
        groups: dict[tuple[str, str, str], list[Column]] = {}
        for column in self.columns:
            if column.role and column.role not in _ADDING:
                groups.setdefault((column.role, column.key, column.whose), []).append(column)
        for (role, key, _), group in groups.items():
            first, *others = sorted(group, key=lambda each: (not each.is_chosen, not each.sample, each.rank))
            for other in others:
                is_outranked = first.is_chosen or role in _NAMING or (role == "capacity" and other.rank > first.rank)
                if other.sample and not is_outranked and self.cells(other) != self.cells(first):
                    flag = self.flag(f"{role}.{key}".rstrip("."), first)
                    self.refuse(f"both {first.name} and {other.name} may be the {role}; name one, as in {flag}")
                other.role = ""

    def all(self, *roles: str) -> list[Column]:
        """Those with one of these roles that hold anything."""
        return [each for each in self.columns if each.role and each.role in roles and each.sample]

    def one(self, role: str, key: str | None = None, whose: str = "") -> Column | None:
        return next((each for each in self.all(role) if key in (None, each.key) and each.whose == whose), None)

    def spare(self) -> list[Column]:
        """Those that hold something, and that neither we nor the user have placed."""
        return [each for each in self.columns if each.sample and not each.role and not each.is_chosen]

    def cells(self, column: Column | None) -> list[str]:
        return [row.at(column.at) for row in self.rows] if column else [""] * len(self.rows)

    def read(self, column: Column | None, parse: Callable[[str], Value]) -> list[Value | None]:
        """A value for each row, or None where the cell is blank or at fault."""
        if column is None:
            return [None] * len(self.rows)
        is_limit = SHAPES[self.kind].get(column.role) in ("number", "duration", "moment", "span")
        known: dict[tuple[type, str], Value | None] = {}
        values = []
        for at, cell in enumerate(self.cells(column)):
            if (key := (type(cell), cell)) not in known:
                try:
                    if isinstance(cell, Valueless):
                        raise ValueError("a value")
                    is_blank = cell in BLANKS or (is_limit and not cell[0].isdigit() and is_unlimited(cell))
                    known[key] = None if is_blank else parse(cell)
                except InputError as error:
                    self.fault(column, at, error.problems[0].partition(": ")[2])
                except ValueError as error:
                    self.fault(column, at, f"expected {error}, found {shown(cell)}")
            values.append(known.get(key))
        return values

    def texts(self, column: Column | None) -> list[str]:
        return [each or "" for each in self.read(column, str)]

    @cached_property
    def decimals(self) -> Decimals:
        numeric = [each for each in self.columns if SHAPES[self.kind].get(each.role) in ("number", "duration")]
        cells = {cell for each in numeric for cell in self.cells(each) if type(cell) is str}
        return Decimals(
            {re.sub(r"\s*[^\W\d_].*", "", cell) for cell in cells if "," in cell or "." in cell}, self.table
        )

    def fault(self, column: Column, at: int, text: str) -> None:
        """Of the cell in the row at this index."""
        count = self._faults[column.at] = self._faults.get(column.at, 0) + 1
        line = self.rows[at].line
        if count <= _FAULTS_PER_COLUMN:
            place = self.table.place(line) if self.table.sheet is None else f"cell {_letters(column.at)}{line}"
            self._problems.append(
                Located(f"{self.title}{':' if self.table.sheet is None else ','} {place}, under {column.name}: {text}")
            )
        elif count == _FAULTS_PER_COLUMN + 1:
            self.refuse(f"{column.name} has more faults, from {self.table.place(line)} on")

    def refuse(self, text: str) -> None:
        self._problems.append(Located(f"{self.title}: {text}"))

    def flag(self, role: str, column: Column | None = None) -> str:
        """What gives a column this role."""
        header = "HEADER" if column is None else column.header if column.name.endswith(("'", '"')) else column.at + 1
        pair = f"{self.kind}.{role}={header}"
        return f"--column {pair if re.fullmatch(r'[A-Za-z0-9_.=@-]+', pair) else shown(pair)}"

    def keep(self, wanted: Sequence[bool]) -> None:
        self.rows = [row for row, is_wanted in zip(self.rows, wanted, strict=True) if is_wanted]
        for column in self.columns:
            column.sample = self._column(column.at).sample


def _best(rules: list[Rule], column: Column) -> Rule | None:
    """The first that the values bear out, else the first that is sure without them."""
    borne_out = (rule for rule in rules if column.has_shape(rule.shape))
    return next(borne_out, None) or next((rule for rule in rules if not rule.is_weak or not column.sample), None)


def _key(column: Column) -> str:
    if column.role in _GOODS:
        return " ".join(filter(None, (column.heading.goods, column.heading.number)))
    is_numbered = column.role.removeprefix("pickup_").startswith(_NUMBERED)
    return column.heading.number if is_numbered and column.heading.number != "1" else ""


def _without_vehicles(header: str, fleet: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each name of vehicles that a header holds, the longest first, and the header without it."""
    words = f" {' '.join(words_of(header))} "
    for name in sorted(fleet, key=len, reverse=True):
        own = f" {' '.join(words_of(name))} "
        for spelt in (f" vehicle{own}", *[own, f"{own[:-1]}s "] * (len(name) > 2 or not name.isdecimal())):
            if own.strip() and spelt in words:
                yield name, words.replace(spelt, " ", 1)


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
