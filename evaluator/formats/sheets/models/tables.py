"""Find a model's tables in a workbook and the files beside it, and make each a sheet of entries with ids."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from evaluator.formats.base.choices import MATRIX_ROLES, PLAN_ROLES
from evaluator.formats.base.format import NO_MODEL
from evaluator.formats.base.tabular import TableOptions
from evaluator.formats.reading.source import Source, open_source, opened
from evaluator.formats.reading.table import TITLE_ROWS, Table
from evaluator.formats.reading.tables import tables_of
from evaluator.formats.sheets.models.book import KINDS, sheets_by_kind, telling_roles
from evaluator.formats.sheets.models.roles import SHAPES, rules_for
from evaluator.formats.sheets.models.rows import entries_among
from evaluator.formats.sheets.models.sheet import Sheet
from evaluator.formats.sheets.models.words import heading_of
from evaluator.model import limits
from evaluator.model.cached import cached_property
from evaluator.model.errors import InputError, Located, shown, suggestion
from evaluator.model.frames import is_frame
from evaluator.model.network import road_unit


class Tables:
    """``rest`` holds the workbook's sheets by kind. ``others`` are the user's columns for plans and matrices."""

    def __init__(self, source: Source, options: TableOptions, problems: list[str]) -> None:
        self._problems, self._options = problems, options
        self._chosen, self.others = _by_table(options.columns)
        files = {kind: thing for kind in ("vehicles", "depots") if (thing := getattr(options, kind)) is not None}
        tables = _tables_in(source, "orders")
        self.rest = sheets_by_kind(tables, self._chosen[""], set(files))
        self._found = {kind: (source.name, self.rest[kind][0]) for kind in KINDS if self.rest[kind]}
        self._found |= {kind: self._supplied(kind, thing) for kind, thing in files.items()}
        if missing := [kind for kind in ("orders", "vehicles") if kind not in self._found]:
            raise InputError(_lacking(tables, missing[0]))
        self.vehicles = self._sheet("vehicles")
        names = [cell for each in self.vehicles.all("id", "type") for cell in each.sample]
        self.orders = self._sheet("orders", names)
        self.depots, self.overrides = (self._sheet(kind) if kind in self._found else None for kind in KINDS[2:])
        self.all = [each for each in (self.orders, self.overrides, self.vehicles, self.depots) if each]

    def _supplied(self, kind: str, thing: Any) -> tuple[str, Table]:
        try:
            with opened(thing, kind) as source:
                tables = _tables_in(source, kind)
                own = {kind: self._chosen[""][kind]} if kind in self._chosen[""] else {}
                found = tables if len(tables) == 1 else sheets_by_kind(tables, own, set(KINDS) - {kind})[kind]
                if not found:
                    raise InputError(_lacking(tables, kind))
        except InputError as error:
            raise InputError(map(Located, error.problems)) from None
        return source.name, found[0]

    def _sheet(self, kind: str, fleet: Collection[str] = ()) -> Sheet:
        name, table = self._found[kind]
        limits.check_count(kind, len(table.rows))
        if not table.rows:
            raise InputError([Located(f"{name}: is empty")])
        sheet = Sheet(kind, name, table, self._chosen[kind], self._problems, fleet)
        _choose_ids(sheet)
        ids = sheet.one("id")
        is_entry = entries_among(
            sheet.rows, sheet.header, ids.at if ids else None, self._places() if kind == "orders" else ()
        )
        sheet.passed = [row for row, wanted in zip(sheet.rows, is_entry, strict=True) if not wanted]
        if sheet.passed:
            sheet.keep(is_entry)
        if not sheet.rows:
            raise InputError(
                [Located(f"{sheet.title}: no {kind} follow the header in {table.place(sheet.header.line)}")]
            )
        used = {"overrides": ("id", "service", "window", "for_vehicles", "only_vehicles")}.get(kind, ("",))
        for column in sheet.columns:
            column.role *= column.role.startswith(used)
        sheet.settle_rivals()
        return sheet

    def _places(self) -> set[str]:
        """All that travel may be known for."""
        listed = self._found["depots"][1].rows[1:] if "depots" in self._found else ()
        return {name.casefold() for name in (*self.labels, *(cell for row in listed for cell in row.cells[:2]))} - {""}

    @cached_property
    def labels(self) -> set[str]:
        """The names that the matrices which are tables may have for places."""
        tables = list(self.rest["travel"])
        labels: set[str] = set()
        for thing in self._options.matrices.values():
            labels.update(map(str, getattr(thing, "location_ids", ())))
            with suppress(InputError):  # it is reported when the matrix is read
                if not isinstance(thing, list | tuple) and (is_frame(thing) or not hasattr(thing, "shape")):
                    tables += tables_of(open_source(thing, "matrix"), bool)
        for table in tables:
            labels.update(cell for row in table.rows[:TITLE_ROWS] for cell in row.cells if not cell[:1].isdigit())
            labels.update(cell for row in table.rows for cell in row.cells[: 2 if len(row.cells) < 7 else 1])
        return labels - {""}


def require_ids(sheet: Sheet) -> None:
    """Each row has an id of its own, but for those that hold for some vehicles only."""
    if (column := sheet.one("id")) is None:
        if sheet.chosen.get("id", "").lower() != "none" or sheet.kind in ("depots", "overrides"):
            headers = ", ".join(each.name for each in sheet.columns[:20])
            remedy = f"name it with {sheet.flag('id')}, or number the rows with --column {sheet.kind}.id=none"
            sheet.refuse(f"none of {headers} is known as the {sheet.kind}' id; {remedy}")
        return
    first: dict[str, int] = {}
    for at, (name, whose) in enumerate(zip(sheet.texts(column), sheet.cells(sheet.one("for_vehicles")), strict=True)):
        if not name:
            sheet.fault(column, at, f"expected an id, found {shown(sheet.rows[at].at(column.at))}")
        elif not whose and sheet.kind != "overrides" and first.setdefault(name, at) != at:
            remedy = f"name other ids with {sheet.flag('id')}, or number the rows with {sheet.kind}.id=none"
            sheet.fault(
                column,
                at,
                f"{shown(name)} is the id in {sheet.table.place(sheet.rows[first[name]].line)} too; {remedy}",
            )


def _choose_ids(sheet: Sheet) -> None:
    """The likeliest column of ids serves. Of vehicles, the others are further names that orders may use."""
    found = sorted(sheet.all("id"), key=lambda each: each.rank)
    if not found and "id" not in sheet.chosen:
        found = [each for each in sheet.all("shipment", "place") if len(set(sheet.cells(each))) == len(sheet.rows)][:1]
        for column in found:
            column.role = "id"
    if sheet.kind == "vehicles" and found and not found[0].is_chosen and len(found) > 1:
        counted = [each for each in found if each.heading.ideas == {"vehicle", "number"} and _says_count(each.header)]
        for column in counted:
            column.role = "count"
        found = [each for each in found if each not in counted]
    for column in found[1:]:
        column.role = "type" if sheet.kind == "vehicles" else ""


def _says_count(header: str) -> bool:
    """Of "Number of vehicles", but not "Vehicle number"."""
    return header.lower().rstrip().endswith("s")


def _tables_in(source: Source, kind: str) -> list[Table]:
    return tables_of(source, lambda cell: cell[:1].isalpha() and bool(rules_for(kind, heading_of(cell))))


def _lacking(tables: list[Table], kind: str) -> str:
    if len(tables) > 1:
        listed = ", ".join(shown(table.sheet) for table in tables)
        return f"none of the sheets {listed} is known to hold the {kind}; name it with --column {kind}=SHEET"
    if tables[0].rows and telling_roles(tables[0], "orders") and kind == "vehicles":
        advice = "pass their table with --vehicles FILE (in Python, vehicles=...)"
        return f"holds orders and no vehicles; {advice}; if it is a plan, give the model first"
    return f"{NO_MODEL}; a table of orders needs --vehicles"


def _by_table(columns: Mapping[str, str]) -> tuple[dict[str, dict[str, str]], dict[str, str]]:
    """The user's headers by table and role, with the tables' own sheets under "", and those for plans and matrices."""
    chosen: dict[str, dict[str, str]] = {kind: {} for kind in ("", *KINDS)}
    others = {}
    known = [f"{kind}.{role}" for kind in KINDS[:3] for role in (*SHAPES[kind], "ignore")]
    for spelt, header in columns.items():
        kind, _, role = spelt.partition(".")
        if spelt in (*PLAN_ROLES, *MATRIX_ROLES) or road_unit(spelt):
            others[spelt] = header
        elif spelt in KINDS:
            chosen[""][spelt] = header
        else:
            kinds, role = ([kind], role) if kind in KINDS else (list(KINDS[:2]), spelt)
            bare = role.partition("@")[0].partition(".")[0]
            if (table := next((each for each in kinds if bare in (*SHAPES[each], "ignore")), None)) is None:
                raise InputError(
                    f"--column: the role {shown(spelt)} is unknown{suggestion(f'{kinds[0]}.{bare}', known, 0.0)}"
                )
            chosen[table][role] = header
    return chosen, others
