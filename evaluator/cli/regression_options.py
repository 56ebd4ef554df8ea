"""The options that ``suite`` shares with ``diff`` and with ``batch``."""

from typing import Any

import click

from evaluator.cli.options import supplied_files

excess_tolerance_option = click.option(
    "--excess-tolerance", metavar="AMOUNT|N%", help="How much a violation may grow.  [default: any amount]"
)
list_passed_over_option = click.option(
    "--list-passed-over", is_flag=True, help="Name each file in a folder that is not judged, and say why."
)


def supplied_reasons(options: dict[str, Any]) -> dict[str, str]:
    """By path, why the files that options name are passed over in a folder."""
    return dict.fromkeys(supplied_files(options), "named by an option, such as --matrix")
