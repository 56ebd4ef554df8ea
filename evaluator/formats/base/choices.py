"""What a user settles about how plans are read: the column for a role, a workbook's sheet, OR-Tools' indices."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from evaluator.formats.base.tabular import Account
from evaluator.model.conform import as_id
from evaluator.model.errors import InputError, shown

PLAN_ROLES = ("vehicle", "task", "order", "start", "compartment", "day", "status")
MATRIX_ROLES = ("from", "to")


class Choices(NamedTuple):
    """For plans. ``columns`` holds a header, or a column's number, by role."""

    columns: Mapping[str, str] = {}
    sheet: str | None = None
    indexing: Any = None  # of the live model whose answers are read; only its own format looks inside
    model_name: str = ""  # of its file, by which a file of many solutions names it
    reads_times: bool = False  # stated times are judged, so a solver's live answer gives its own too
    account: Account = Account()  # of a model in tables, whose workbook may hold a plan

    def overlaid(self, columns: Any, sheet: Any, other_roles: Collection[str] = ()) -> "Choices":
        """With a caller's on top. ``other_roles`` are allowed among them, and left out."""
        stated = checked_columns(columns)
        for role in sorted(stated.keys() - {*PLAN_ROLES, *other_roles}):
            raise InputError(f"--column: the role {shown(role)} is not one of {', '.join([*PLAN_ROLES, *other_roles])}")
        if sheet is not None and as_id(sheet) is None:
            raise InputError(f"sheet: expected its name, found {shown(sheet)}")
        own = {role: header for role, header in stated.items() if role in PLAN_ROLES}
        return self._replace(columns={**self.columns, **own}, sheet=self.sheet if sheet is None else as_id(sheet))


def checked_columns(columns: Any) -> dict[str, str]:
    """Headers as text by role, where None stands for "none"."""
    if not isinstance(columns, Mapping | None):
        raise InputError(f"columns: expected a dict from role to header, found {shown(columns)}")
    checked = {}
    for role, header in (columns or {}).items():
        text = "none" if header is None else as_id(header)
        if text is None or not isinstance(role, str):
            raise InputError(f"columns: expected a role and a header, found {shown(role)} and {shown(header)}")
        checked[role.lower() if role.lower() in PLAN_ROLES + MATRIX_ROLES else role] = text
    return checked
