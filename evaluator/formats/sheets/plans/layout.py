"""Which columns hold the vehicles and the tasks. Values decide, headers break ties, and real doubt is refused."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from evaluator.formats.base.depots import is_depot
from evaluator.formats.base.names import Names
from evaluator.formats.base.words import meaning_of, says_depot
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.reading.headers import named_column, words_of
from evaluator.formats.reading.table import Row
from evaluator.formats.sheets.plans.columns import Column, is_route, route_number
from evaluator.formats.sheets.plans.header import Parts
from evaluator.model import limits
from evaluator.model.errors import InputError, shown

_SAMPLE = 5000  # rows by which the columns are judged
_NONE = ("", "none")


class NoPlanError(InputError):
    """A table that holds no plan at all, as other sheets of a workbook may. ``tried`` says that it seemed to."""

    def __init__(self, problems: str | Iterable[str], tried: bool = False) -> None:
        super().__init__(problems)
        self.tried = tried


@dataclass(slots=True)
class Layout:
    """``tasks`` is one column, or several for stops across. With no ``vehicle`` the model has only one.

    ``chosen`` holds the columns that the user has named, by role; None for a role that has none.
    """

    columns: list[Column]
    vehicle: Column | None
    tasks: list[Column]
    chosen: dict[str, Column | None]

    @property
    def others(self) -> list[Column]:
        used = [self.vehicle, *self.tasks, *self.chosen.values()]
        return [column for column in self.columns if column not in used and column.values]

    @property
    def has_own_vehicles(self) -> bool:
        """Whether a column names several vehicles, beside the one that is used."""
        return any(len(e.vehicles) > 1 and (e.proves_vehicles or e.meaning.role == "vehicle") for e in self.others)


def doubt(role: str, columns: Sequence[Column], what: str = "") -> InputError:
    listed = " or ".join(column.name for column in columns[:5])
    flags = " or ".join(flag_for(role, column) for column in columns[:2])
    return InputError(f"{what or f'the {role}s'} may be in {listed}, which give different routes; pass {flags}")


def flag_for(role: str, column: Column) -> str:
    by_header = not column.name.startswith("column ")
    return f"--column {shown(f'{role}={column.header}')}" if by_header else f"--column {role}={column.at + 1}"


def layout_of(parts: Parts, names: Names, choices: Mapping[str, str]) -> Layout:
    header = parts.header
    rows = _telling(parts.body[:_SAMPLE], names) or parts.body[:_SAMPLE]
    width = max(len(row.cells) for row in (*parts.body, *([header] if header else ())))
    limits.check_count("cells, counting the empty ones among them,", width * len(rows), limits.TABLE_CELLS)
    columns = [Column(at, header, rows, names) for at in range(width)]
    chosen = {
        role: None if name.lower() in _NONE else columns[named_column(header, width, role, name)]
        for role, name in choices.items()
    }
    taken = [column for column in chosen.values() if column]
    if len(set(taken)) < len(taken):
        raise InputError("--column names one column for two roles")
    free = [column for column in columns if column not in taken]
    stated = chosen.get("vehicle") or _plain_vehicles(free)
    free = [column for column in free if column is not stated]

    tasks = _stops_across(columns, free, stated, chosen.get("task"), header)
    tasks = tasks or [chosen.get("task") or _task_column(free, stated, names)]
    free = [column for column in free if column not in tasks]
    return Layout(columns, stated or _vehicle_column(free, tasks, names), tasks, chosen)


def _telling(rows: list[Row], names: Names) -> list[Row]:
    """Those that tell what the columns hold: not those with no id, or with words where most have figures."""

    def is_id(cell: str) -> bool:
        return bool(names.tasks.set_off(cell) or names.vehicles.in_cell(cell)) or is_depot(cell, names)

    rows = [row for row in rows if any(is_id(cell) or names.vehicles.resembles(cell) for cell in row.cells)]
    columns = enumerate(zip_longest(*(row.cells[:200] for row in rows), fillvalue=""))
    figures = [at for at, cells in columns if 2 * sum(map(is_figure, cells)) > len(cells)]
    worded = [any(cell in names.tasks and not is_figure(cell) for cell in row.cells) for row in rows]
    odd = (
        [
            cell
            for cell in map(row.at, figures)
            if not is_figure(cell) and cell and not is_id(cell) and not is_route(cell, names)
        ]
        for row in rows
    )
    return [row for row, is_stop, words in zip(rows, worded, odd, strict=True) if is_stop or not words]


def _best(columns: list[Column], merit: Callable[[Column], object]) -> list[Column]:
    merits = [merit(column) for column in columns]
    return [column for column, each in zip(columns, merits, strict=True) if each == max(merits)]  # type: ignore[type-var]


def _one(columns: list[Column], role: str) -> Column:
    """The only one, or the first of several that say the same."""
    if any(column.ids() != columns[0].ids() for column in columns[1:]):
        raise doubt(role, columns)
    return columns[0]


def _headed(columns: list[Column], role: str) -> list[Column]:
    return [column for column in columns if column.meaning.role == role]


def _plain_vehicles(free: list[Column]) -> Column | None:
    """The vehicles' column, where its values prove it or its header and values agree."""
    proven = [column for column in free if column.proves_vehicles and len(column.vehicles) >= len(column.tasks)]
    headed = [column for column in _headed(free, "vehicle") if column.vehicles and not column.holds_routes]
    found = _headed(proven, "vehicle") or _best(proven, lambda column: len(column.vehicles))
    found = found or [column for column in headed if column.is_numeric]
    return _one(_best(found, lambda column: column.meaning.rank), "vehicle") if found else None


def _vehicle_column(free: list[Column], tasks: list[Column], names: Names) -> Column | None:
    headed = _best([each for each in _headed(free, "vehicle") if each.values], lambda column: column.meaning.rank)
    if any(map(_numbers_routes, headed)):
        return _one(headed, "vehicle")
    possible = [each for each in free if each.may_hold_vehicles and not each.meaning.role and not _is_index(each, free)]
    possible = [each for each in possible if len(tasks) > 1 or not each.describes(tasks[0])] or possible
    if len(tasks) > 1:
        possible = [each for each in possible if each.at < tasks[0].at]
    if possible:
        first, *rivals = possible
        return _one([first, *(each for each in rivals if not _outdoes(first, each))], "vehicle")
    if named := headed or _headed(free, "vehicle") or [e for e in free if not e.is_numeric and _numbers_routes(e)]:
        return _one(named, "vehicle")
    if len(names.model.vehicles) > 1:
        raise NoPlanError(_lacking("vehicle", [each.id for each in names.model.vehicles]))
    return None


def _numbers_routes(column: Column) -> bool:
    return 2 * sum(route_number(cell) is not None for cell in column.values) > len(column.values)


def _outdoes(first: Column, rival: Column) -> bool:
    """Whether, of two columns of numbers, the rival is plainly not the vehicles' and the first plainly is."""
    if not first.is_grouped or len(first.vehicles) < len(first.values):
        return False
    return len(rival.vehicles) < len(rival.values) or not (rival.is_grouped or first.numbers_stops(rival))


def _is_index(column: Column, columns: list[Column]) -> bool:
    """A first column with no header, where others have one, only numbers the rows."""
    distinct = len(column.values) == len(column.cells) > 1 and column.is_numeric
    return column.at == 0 and distinct and not words_of(column.header) and any(each.header for each in columns)


def _task_column(free: list[Column], vehicle: Column | None, names: Names) -> Column:
    if proven := [column for column in free if column.proves_tasks]:
        most = max(len(column.tasks) for column in proven)
        proven = [column for column in proven if 2 * len(column.tasks) >= most or column.meaning.rank > 3]
        proven = _best(_headed(proven, "task"), lambda column: column.meaning.rank) or proven
        return _one(_undescribed(proven), "task")
    headed = [column for column in _headed(free, "task") if column.values] or _headed(free, "task")
    if agreed := [column for column in headed if (column.tasks and column.is_numeric) or column.holds_routes]:
        are_counts = all(each.is_numeric and each.header.lower() in ("stops", "tasks") for each in agreed)
        if not (are_counts and any(each.holds_routes for each in free)):
            return _one(_best(agreed, lambda column: column.meaning.rank), "task")
    if listing := [column for column in free if column.holds_routes]:
        return _one(listing, "task")
    possible = [each for each in free if each.may_hold_tasks and not _is_index(each, free)]
    plain = [each for each in possible if not each.meaning.role]
    if headed and (not plain or any(column.is_numeric for column in headed)):
        ordering = [each for each in _headed(possible, "order") if not each.numbers_stops(vehicle)]
        if ordering and not any(column.is_numeric for column in headed):
            raise doubt("task", [*ordering, *headed])
        return _best(headed, lambda column: column.meaning.rank)[0]
    possible = plain or _headed(possible, "order")
    if not possible:
        raise NoPlanError(_lacking("task", list(names.task_by_id)))
    ends = max(sum(map(says_depot, each.cells)) for each in free)  # a shift's own rows may have no id
    possible = [each for each in possible if 5 * (each.cells.count("") - ends) <= len(each.cells)] or possible
    # Tasks seldom repeat. Vehicles do, and so do the numbers of stops on their routes.
    possible = [each for each in possible if 2 * len(set(each.stops)) > len(each.stops)] or possible
    fleets = [vehicle] if vehicle else [each for each in free if each.may_hold_vehicles and not each.meaning.role]
    possible = [each for each in possible if not _is_auxiliary(each, fleets)] or possible
    return _one(_undescribed(possible), "task")


def _is_auxiliary(column: Column, fleets: list[Column]) -> bool:
    """Whether a column with repeats is the vehicles', or numbers the stops of each."""
    if len(set(column.stops)) == len(column.stops):
        return False
    is_fleet = column is fleets[0] and column.is_grouped if fleets else False
    return is_fleet or any(column.numbers_stops(each) for each in fleets if each is not column)


def _undescribed(columns: list[Column]) -> list[Column]:
    """Without those that only give the location, job or amount of another's tasks."""

    def follows(column: Column, other: Column) -> bool:
        return column.describes(other) and (len(column.tasks) < len(other.tasks) or not other.describes(column))

    few = columns[:20]
    return [each for each in columns if not any(follows(each, other) for other in few if other is not each)] or columns


def _lacking(role: str, ids: list[str]) -> str:
    known = ", ".join(map(shown, ids[:3])) + ", ..." * (len(ids) > 3)
    return f"no column holds the model's {role}s ({known}); if one does, name it with --column {role}=HEADER"


def _stops_across(
    columns: list[Column], free: list[Column], vehicle: Column | None, chosen: Column | None, header: Row | None
) -> list[Column]:
    """The columns of a plan that has a row for each vehicle; none if it has a row for each task."""
    pool = [each for each in columns if each in free or each is chosen]
    series = _series(pool)
    if chosen is not None and chosen.header:
        return series + _unheaded_after(series[-1], pool) if chosen in series else []
    single = [each for each in _headed(pool, "task") if each not in series and each.tasks]
    keys = [cell for cell in (vehicle or columns[0]).cells if cell]
    once = len(set(keys)) == len(keys) == len(columns[0].cells)
    if series and (once or not single):
        return series + _unheaded_after(series[-1], pool)
    proven = [each for each in pool if each.proves_tasks]
    if len(proven) > 1 and len(set().union(*(each.tasks for each in proven))) > 1.3 * max(len(e.tasks) for e in proven):
        repeats = len(proven) == 2 and (proven[0].describes(proven[1]) or proven[1].describes(proven[0]))
        if not repeats and (once or not all(each.header for each in proven[1:])):
            between = [each for each in pool if proven[0].at <= each.at <= proven[-1].at and not each.header]
            lead = [each for each in pool if each.at == proven[0].at - 1 and not each.stops and each.values]
            across = sorted({*lead, *proven, *between}, key=lambda column: column.at)
            return across + _unheaded_after(across[-1], pool)
    if not once or (header is None and vehicle is None and not columns[0].may_hold_vehicles):
        return []
    first = chosen or next(
        (each for each in pool if each.at and (each.tasks or (each.values and not each.stops))), None
    )
    if first is None or (first.meaning.role == "order" and single):
        return []
    rest = _unheaded_after(first, pool)
    if not any(each.tasks for each in rest):
        return []
    if header is None and vehicle is None and not _repeats_in_stops(columns[0], [first, *rest]):
        raise InputError(
            "column 1 may hold the vehicles, or each route's first stop; if the vehicles, pass --column vehicle=1"
        )
    return [first, *rest]


def _repeats_in_stops(column: Column, stops: list[Column]) -> bool:
    """Whether each of its values is listed among the stops too, or is no task at all."""
    return column.tasks <= set().union(*(each.tasks for each in stops))


def _series(pool: list[Column]) -> list[Column]:
    """Columns headed "stop 1", "stop 2" and so on, in the order of their numbers, or all with one header."""
    by_stem: dict[tuple[str, ...], list[Column]] = {}
    for column in pool:
        words = words_of(column.header)
        stem = tuple(word for word in words if not word.isdecimal() and word not in ("st", "nd", "rd", "th"))
        if words and meaning_of(" ".join(stem)).role not in ("other", "start", "vehicle", "compartment", "day"):
            by_stem.setdefault(stem, []).append(column)
    found = [group for group in by_stem.values() if len(group) > 1 and any(each.tasks for each in group)]
    found = [group for group in found if not _is_repeated_header(group)]
    if not found:
        return []
    group = max(found, key=lambda each: len(set().union(*(column.tasks for column in each))))
    return sorted(group, key=lambda column: [int(word[:9]) for word in words_of(column.header) if word.isdecimal()])


def _is_repeated_header(group: list[Column]) -> bool:
    """Two columns under one header that are both full are two columns of a plan with a row for each task."""
    return len(group) == 2 and group[0].header == group[1].header and all(all(each.cells) for each in group)


def _unheaded_after(last: Column, pool: list[Column]) -> list[Column]:
    """The columns that go on without a header, but for figures among ids that are words."""
    found: list[Column] = []
    for column in pool:
        if column.at == last.at + len(found) + 1 and not column.header:
            found.append(column)
    while found and last.proves_tasks and not found[-1].tasks and all(map(is_figure, found[-1].values)):
        found.pop()
    return found
