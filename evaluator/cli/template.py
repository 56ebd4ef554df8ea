"""``evaluator template``."""

import os
import shlex

import click

from evaluator.cli.console import save, say
from evaluator.cli.help import command
from evaluator.model.errors import InputError
from evaluator.output.template import template_csvs, template_workbook


@command("evaluator template day.xlsx", "evaluator template tables/")
@click.argument("target", metavar="OUT")
def template(target: str) -> None:
    """Write example tables of orders, vehicles and a plan.

    OUT is a workbook (.xlsx), a folder for three CSV files, or the orders' file (.csv) with the others beside it.
    """
    stem, extension = os.path.splitext(target)
    if extension.lower() == ".xlsx":
        files = {target: template_workbook()}
    elif extension.lower() == ".csv":
        prefix = stem.removesuffix("orders") if stem.endswith("orders") else f"{stem}."
        files = {target if kind == "orders" else f"{prefix}{kind}.csv": data for kind, data in template_csvs().items()}
    elif target != "-" and (not extension or os.path.isdir(target)):
        os.makedirs(target, exist_ok=True)
        files = {os.path.join(target, f"{kind}.csv"): data for kind, data in template_csvs().items()}
    else:
        raise InputError(f"{target}: expected a name that ends in .xlsx or .csv, or a folder")
    if taken := list(filter(os.path.lexists, files)):
        raise InputError(f"{path}: exists, and will not be overwritten" for path in taken)
    for path, data in files.items():
        save(path, data)
    model, *others = files
    arguments = [model, others[1], "--vehicles", others[0]] if others else [model]
    say(f"Wrote {', '.join(files)}. Try: evaluator check {shlex.join(arguments)}\n")
