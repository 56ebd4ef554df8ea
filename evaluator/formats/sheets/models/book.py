"""Which sheet of a workbook holds the orders, the vehicles, the depots, travel, or perhaps a plan."""

import re
from collections.abc import Mapping

from evaluator.formats.base.format import Role
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import is_headed, squashed
from evaluator.formats.reading.table import TITLE_ROWS, Table
from evaluator.formats.sheets.matrices.banners import end_of
from evaluator.formats.sheets.matrices.cells import is_value
from evaluator.formats.sheets.models.roles import rules_for
from evaluator.formats.sheets.models.rows import header_and_body
from evaluator.formats.sheets.models.values import is_time
from evaluator.formats.sheets.models.words import heading_of
from evaluator.model.errors import InputError, shown, suggestion

KINDS = ("orders", "vehicles", "depots", "overrides")

_TITLES = {
    "overrides": "overrides?|exceptions?|ausnahmen",
    "travel": ".*(?:matri[xcz]|distan|entfernung|afstand|travel|drivingtime|drivetime|fahrzeit|reistijd|trajet).*"
    "|times|durations|minutes|km|legs|temps|tiempos|tempi",
    "plan": ".*(?:plan|schedule|solution).*|tours|touren|tournees?|rutas|ritten",
    "vehicles": ".*(?:vehic[ul]|fleet|fahrzeug|fuhrpark|flotte|flota|flotta|frota|veic[ou]l|voertuig|pojazd).*"
    "|trucks|vans|drivers|fahrer|lkws?|camions|camiones|mezzi|wagenpark|resources|couriers",
    "depots": "depots?|depositos?|depositi|warehouses?|lager|entrepots?|almacenes|hubs|yards"
    "|locations|places|sites|addresses|standorte|orte|adressen|lieux",
    "orders": ".*(?:orders|auftrage|auftraege|bestellung|commandes|pedidos|ordini|opdrachten|deliveries).*"
    "|order|jobs|stops|tasks|visits|shipments|pickups|collections|lieferungen|livraisons|entregas|consegne|zlecenia",
}
_TELLING = {
    "orders": {"service", "window", "window_start", "window_end", "load", "delivery", "pickup", "shipment", "penalty"},
    "vehicles": {"capacity", "shift", "shift_start", "shift_end", "fixed_cost", "max_duration", "max_orders", "speed"},
}


def sheets_by_kind(tables: list[Table], chosen: Mapping[str, str], supplied: set[str]) -> dict[str, list[Table]]:
    """Under "travel", "plan", "other" and each of the ``KINDS``, which have one sheet at most.

    A sheet is told by its name, and failing that by what it holds. ``supplied`` kinds come from other files.
    """
    found: dict[str, list[Table]] = {kind: [] for kind in (*KINDS, "travel", "plan", "other")}
    named = {kind: _named(tables, kind, chosen[kind]) for kind in KINDS if kind in chosen}
    titled = {id(table): _by_title(table) for table in tables}
    for table in tables:
        kind = next((kind for kind, own in named.items() if own is table), None)
        if kind is None:
            kind = titled[id(table)] or _by_content(table)
            is_taken = kind in named or kind in supplied or (table.hidden and kind != "travel")
            is_outranked = not titled[id(table)] and kind in KINDS and kind in titled.values()
            kind = "other" if is_taken or is_outranked else kind
        found[kind].append(table)
    if not found["orders"] and "vehicles" in supplied and len(tables) == 1:
        return {**{kind: [] for kind in found}, "orders": tables}
    for kind in KINDS:
        if len(found[kind]) > 1:
            listed = " and ".join(shown(table.sheet) for table in found[kind])
            flag = shown(f"{kind}={found[kind][0].sheet}")
            raise InputError(f"the sheets {listed} all look like {kind}; join them, or name one, as in --column {flag}")
    return found


def role_of_book(tables: list[Table]) -> Role | None:
    """None unless it has sheets for both orders and vehicles."""
    kinds = {_by_title(table) or _by_content(table) for table in tables if not table.hidden} if len(tables) > 1 else ()
    if "orders" not in kinds or "vehicles" not in kinds:
        return None
    return "model with routes" if "plan" in kinds else "model"


def _named(tables: list[Table], kind: str, name: str) -> Table | None:
    table = next((table for table in tables if is_headed(table.sheet or "", name)), None)
    if table is None and name.lower() != "none":
        sheets = [table.sheet or "" for table in tables]
        raise InputError(f"--column {kind}: there is no sheet {shown(name)}{suggestion(name, sheets, 0.0)}")
    return table


def _by_title(table: Table) -> str | None:
    title = re.sub("[0-9]", "", squashed(table.sheet or ""))
    kind = next((kind for kind, pattern in _TITLES.items() if re.fullmatch(pattern, title)), None)
    return None if kind == "plan" and _by_content(table) in ("orders", "vehicles") and not _is_plan(table) else kind


def _by_content(table: Table) -> str:
    if _is_travel(table):
        return "travel"
    if _is_plan(table):
        return "plan"
    scores = {kind: len(telling_roles(table, kind)) for kind in _TELLING}
    header, _ = header_and_body("orders", table, ())
    ideas = [heading_of(cell).ideas for cell in header.cells]
    scores["vehicles"] += (
        2 * any(each & {"capacity", "shift", "max", "depot"} for each in ideas) * bool(scores["vehicles"])
    )
    if not any(scores.values()):
        has_points = any("latitude" in each for each in ideas)
        return "other" if not has_points else "orders" if any(each & {"order", "stop"} for each in ideas) else "depots"
    return max(scores, key=scores.__getitem__)


def telling_roles(table: Table, kind: str) -> set[str]:
    """The roles in its header that only a table of this kind has."""
    header, _ = header_and_body(kind, table, ())
    return {rule.role for cell in header.cells for rule in rules_for(kind, heading_of(cell))} & _TELLING[kind]


def _is_plan(table: Table) -> bool:
    """Whether it has vehicles, and a column that counts each one's stops."""
    header, body = header_and_body("orders", table, ())
    if not any(heading_of(cell).ideas & {"vehicle", "van", "driver", "route"} for cell in header.cells):
        return False
    columns = ([row.at(at) for row in body[:200]] for at in range(len(header.cells)))
    counted = [cell for cell, own in zip(header.cells, columns, strict=True) if own[:2] in (["1", "2"], ["0", "1"])]
    is_counted = any(
        re.fullmatch("(?:stop|seq|pos|step|visit|reihenfolge).*(?<!id)", squashed(each)) for each in counted
    )
    return is_counted or not (telling_roles(table, "orders") or telling_roles(table, "vehicles"))


def _is_travel(table: Table) -> bool:
    """Whether it has the same names across and down, or columns for the two ends of a leg and little else."""
    for at, row in enumerate(table.rows[:TITLE_ROWS]):
        below = table.rows[at + 1 : at + 4]
        down = {cell for each in table.rows[at + 1 : at + 200] for cell in each.cells[:2] if cell}
        across = [cell for cell in row.cells[1:200] if cell]
        is_filled = all(2 * sum(map(is_value, each.cells)) >= len(across) for each in below)
        is_wide = len(set(across)) == len(across) > 1 + any(map(is_figure, across))
        if is_wide and is_filled and down.issuperset(across[1:]):
            return True
        ends = [column for column, cell in enumerate(row.cells[:3]) if end_of(cell) is not None]
        if len(ends) == 2 and len(row.cells) < 7 and below and not any(is_time(r.at(c)) for r in below for c in ends):
            return not telling_roles(table, "vehicles") - {"shift_start", "shift_end", "shift"}
    return False
