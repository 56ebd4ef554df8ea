"""Say how each column was read, and warn of those passed over that may constrain a plan."""

from collections.abc import Collection, Iterator

from evaluator.formats.base.words import says_total
from evaluator.formats.reading.decimals import is_figure
from evaluator.formats.sheets.models.roles import is_harmless
from evaluator.formats.sheets.models.sheet import Column, Sheet
from evaluator.formats.sheets.models.values import HAS_SHAPE, is_date, is_time
from evaluator.model.errors import shown

_WIDEST_NAME = 32


def lines_about(sheet: Sheet) -> Iterator[str]:
    yield f"{sheet.kind.capitalize()}: {len(sheet.rows):,} from {sheet.title.replace(': sheet ', ', sheet ')}"
    used = [each for each in sheet.columns if each.role and (each.sample or each.whose or each.role == "for_vehicles")]
    width = min(max((len(each.name) for each in used), default=0), _WIDEST_NAME)
    for column in used:
        number = f" {column.key}" * (column.key.isdecimal() and "_" in column.role)
        whose = f" for {shown(column.whose)}" * bool(column.whose)
        yield f"  {column.name:<{width}}  {column.role}{number}{whose}" + f", {column.told}" * bool(column.told)
    others = [each for each in sheet.columns if each not in used]
    for title, has_values in (("passed over", True), ("empty", False)):
        if names := [each.name for each in others if bool(each.sample) == has_values]:
            yield f"  {title}: {', '.join(names)}"
    if sheet.passed:
        first = ", ".join(filter(None, sheet.passed[0].cells))
        yield f"  passed over: {sheet.table.place(*(row.line for row in sheet.passed))}, first {shown(first)}"


def warnings_about(sheet: Sheet, foreign: Collection[str]) -> Iterator[str]:
    """``foreign`` are the cells of the other tables, in lower case: a column that shares them may tie the two."""
    ids = sheet.one("id")
    names = (row.at(ids.at) for row in sheet.passed if row.cells != sheet.header.cells) if ids else ()
    if named := [shown(name) for name in names if name and not says_total(name) and len(name.split()) < 4]:
        rows = ", ".join(named[:5]) + ", ..." * (len(named) > 5)
        yield f"{sheet.title}: rows taken for headings or totals, and not for {sheet.kind}: {rows}"
    for column in sheet.spare():
        if "priority" in column.heading.ideas:
            cause = "is passed over: a priority is no penalty, so it makes no order optional"
        elif _may_constrain(column, foreign):
            cause = "is passed over, and NOT CHECKED, though it looks like a constraint"
        else:
            continue
        remedy = f"pass {sheet.flag('ROLE', column)}, or {sheet.flag('ignore', column)}"
        yield f"{sheet.title}: {column.name} {cause}; {remedy}"


def _may_constrain(column: Column, foreign: Collection[str]) -> bool:
    """Only free text under words that we do not know, or a header that plainly describes, is taken for harmless."""
    sample, heading = column.sample, column.heading
    has_times = any(is_time(cell) or (not is_figure(cell) and HAS_SHAPE["span"](cell)) for cell in sample)
    if is_harmless(heading):
        is_loose_type = "type" in heading.ideas and any(cell.casefold() in foreign for cell in sample)
        return is_loose_type or (has_times and not all(map(is_date, sample)) and "remark" not in heading.ideas)
    if heading.ideas == {"order", "date"} or (not column.header and all(map(str.isdecimal, sample)) and not column.at):
        return False
    if heading.ideas - {"name", "customer", "address", "place", "id"} or heading.unit or has_times:
        return True
    is_formal = any(all(map(HAS_SHAPE[shape], sample)) for shape in ("duration", "flag", "date", "direction"))
    is_coded = max(len(cell.split()) for cell in sample) <= 2 and len(sample) <= 3
    return is_formal or (bool(heading.unknown) and (is_coded or any(cell.casefold() in foreign for cell in sample)))
