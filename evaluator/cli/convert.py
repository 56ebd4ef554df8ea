"""``evaluator convert``."""

from typing import Any

import click

from evaluator.cli.console import argument, save, warn
from evaluator.cli.help import command
from evaluator.cli.options import ENCODINGS, reading_options, stated, supplied_files
from evaluator.intake.models import Reading
from evaluator.output.files import refuse_overwrite


@command(
    "evaluator convert request.pb request.textproto",
    "evaluator convert R101.txt R101.json --rounding dimacs",
)
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--to", "encoding", type=ENCODINGS, help="The encoding of OUT.  [default: by extension]")
@click.option(
    "--allow-loss", is_flag=True, help="Write even if 32-bit floats change a number, or the input has two readings."
)
@reading_options
def convert(source: str, target: str, encoding: str | None, allow_loss: bool, **options: Any) -> None:
    """Rewrite an IVR file, or any model, as binary (.pb), text format (.textproto) or JSON (.json)."""
    from evaluator.formats.ivr.writer import encoding_for
    from evaluator.intake import convert as converting  # protobuf takes a while to import

    refuse_overwrite([target], [source, *supplied_files(options)])
    encoding = encoding or encoding_for(target)
    content, notes = converting.convert(argument(source), encoding, Reading(**stated(options)), allow_loss)
    save(target, content)
    warn(notes)
