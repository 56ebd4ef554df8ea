"""How a command shows itself: options in groups and then examples in ``--help``, and file names to a shell."""

from collections.abc import Callable
from typing import Any

import click

_GROUPS = {
    "Input": "format sheet column vehicles depots duration-unit assume mapping data depot",
    "Travel": "matrix matrix-unit rounding speed detour",
    "Rules": "timing verify-claims claim-scale tolerance relation-scope",
    "Comparison": "baseline update cost-tolerance excess-tolerance",
    "Output": (
        "json csv timetable html timetable-csv violations-csv junit markdown list-passed-over clock time-zone to"
        " allow-loss save-mapping response response-encoding response-envelope"
    ),
    "Effort": "budget compartment-budget engine threads jobs scheduler",
}
_PLACES = {f"--{flag}": group for group, flags in _GROUPS.items() for flag in flags.split()}


class _Command(click.Command):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for each in self.params:
            if isinstance(each, click.Argument) or (each.metavar or "").endswith("FILE"):
                each.type = click.Path(readable=False)  # checks nothing, as the readers have the better errors

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        records = {max(each.opts, key=len): record for each in options if (record := each.get_help_record(ctx))}
        groups: dict[str, list[tuple[str, str]]] = {}
        for flag in [*filter(records.__contains__, _PLACES), *(each for each in records if each not in _PLACES)]:
            groups.setdefault(_PLACES.get(flag, "Other"), []).append(records[flag])
        for group, rows in groups.items():
            with formatter.section(group):
                formatter.write_dl(rows)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Examples are never wrapped, so that they can be copied."""
        with formatter.section("Examples"):
            formatter.write("".join(f"  {line}\n" for line in (self.epilog or "").splitlines()[1:]))


def command(*examples: str) -> Callable[[Callable[..., Any]], click.Command]:
    """``click.command``, with example command lines to close its help."""
    return click.command(cls=_Command, epilog="\n".join(["\b", *examples]))
