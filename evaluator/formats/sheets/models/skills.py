"""Skills, listed in a cell or ticked in a column of their own."""

from evaluator.formats.reading.headers import words_of
from evaluator.formats.sheets.models.sheet import Column, Sheet
from evaluator.formats.sheets.models.values import HAS_SHAPE, flag_in, items_in

_ASKING = ("needs", "need", "requires", "require", "required", "has", "is", "with", "y", "n", "yes", "no")


def adopt_ticked(orders: Sheet, vehicles: Sheet) -> None:
    """Columns of yes and no, such as "Needs tail lift", are skills if the other table speaks of the same."""
    ticked = {sheet: [each for each in sheet.spare() if _is_ticked(each)] for sheet in (orders, vehicles)}
    for sheet, other in ((orders, vehicles), (vehicles, orders)):
        listed = {skill for each in other.all("skills") for cell in each.sample for skill in _listed(each, cell)}
        for column in ticked[sheet]:
            if _skill(column.header) in listed | {_skill(each.header) for each in ticked[other]}:
                column.role = "skills"


def skills_in(sheet: Sheet) -> list[tuple[str, ...]]:
    """Each row's, in lower case."""
    skills: list[tuple[str, ...]] = [()] * len(sheet.rows)
    for column in sheet.all("skills"):
        is_ticked = _is_ticked(column) and "skill" not in column.heading.ideas

        def parse(cell: str, column: Column = column, is_ticked: bool = is_ticked) -> tuple[str, ...]:
            return (_skill(column.header),) * flag_in(cell) if is_ticked else _listed(column, cell)

        skills = [own + (more or ()) for own, more in zip(skills, sheet.read(column, parse), strict=True)]
    return skills


def _is_ticked(column: Column) -> bool:
    return all(map(HAS_SHAPE["flag"], column.sample))


def _listed(column: Column, cell: str) -> tuple[str, ...]:
    """ArcGIS parts its SpecialtyNames by spaces."""
    items = cell.split() if words_of(column.header) == ("specialty", "names") else items_in(cell)
    names = (
        " ".join(part.casefold().replace("_", " ").replace("-", " ").split())
        for each in items
        for part in each.split(" + ")
    )
    return tuple(name for name in names if name not in ("", "none"))


def _skill(header: str) -> str:
    return " ".join(word for word in words_of(header) if word not in _ASKING)
