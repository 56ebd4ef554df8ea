"""Standard input and output: results to standard output, warnings and progress to standard error."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from evaluator.formats.reading.source import Source, read_stream
from evaluator.model.errors import printable
from evaluator.output.files import for_terminal, write_atomically, write_stream

_WARNINGS_SHOWN = 20


def argument(path: str | None) -> Source | str | None:
    """A path as it is, and standard input for "-"."""
    return Source("stdin", read_stream(sys.stdin.buffer, "stdin")) if path == "-" else path


def page_title(*paths: str | None) -> str:
    return " with ".join(os.path.basename(path) for path in paths if path)


def warn(warnings: Iterable[str]) -> None:
    warnings = list(warnings)
    for warning in warnings[:_WARNINGS_SHOWN]:
        click.echo(f"warning: {printable(warning)}", err=True)
    if len(warnings) > _WARNINGS_SHOWN:
        click.echo(f"warning: {len(warnings) - _WARNINGS_SHOWN:,} more; --json lists them all", err=True)


def say(text: str) -> None:
    sys.stdout.write(for_terminal(text) if sys.stdout.isatty() else text)
    sys.stdout.flush()


def say_json(data: Any) -> None:
    say(json.dumps(data, allow_nan=False, indent=2 if sys.stdout.isatty() else None) + "\n")


def save(path: str, content: str | bytes) -> None:
    """Write a file, or standard output for "-"."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if path == "-":
        write_stream(sys.stdout.buffer, data)
    else:
        write_atomically(path, data)


@contextmanager
def progress(noun: str, total: int | None) -> Iterator[Callable[[int, str], None]]:
    """Gives a function that counts work done and prints its results. A bar shows if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda _, results: say(results)
        return
    from rich import progress as bars
    from rich.console import Console

    columns = bars.BarColumn(), bars.MofNCompleteColumn(), bars.TextColumn(noun), bars.TimeElapsedColumn()
    with bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(noun, total=total)

        def advance(count: int, results: str) -> None:
            bar.advance(task, count)
            if results and sys.stdout.isatty():
                bar.stop()
            say(results)
            bar.start()

        yield advance
