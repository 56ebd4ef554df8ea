"""The ``evaluator`` command. Exit status: 0 all well, 1 violations or a regression, 2 bad input or usage."""

import os
import sys
from typing import Any

import click

from evaluator.cli.batch import batch
from evaluator.cli.check import check, validate
from evaluator.cli.convert import convert
from evaluator.cli.diff import diff
from evaluator.cli.suite import suite
from evaluator.model.errors import InputError
from evaluator.model.release import VERSION

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports those signals


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        """Click would end an interrupted run, or one whose reader has left, with the status that means violations."""
        try:
            status = super().invoke(ctx)
            sys.stdout.flush()
        except InputError as error:
            status = _fail(str(error))
        except MemoryError:
            status = _fail("out of memory: the input is too large for this machine")
        except KeyboardInterrupt:
            status = _INTERRUPTED
        except BrokenPipeError:
            status = _abandon_output(_PIPE_CLOSED)
        except OSError as error:
            status = _abandon_output(_fail(f"{error.filename or 'input or output'}: {error.strerror or error}"))
        ctx.exit(status or 0)


def _fail(message: str) -> int:
    click.echo("".join(f"error: {line}\n" for line in message.split("\n")), err=True, nl=False)
    return 2


def _abandon_output(status: int) -> int:
    """Python flushes standard output on leaving, which would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status


@click.group(cls=_Commands, commands=[check, batch, suite, diff, validate, convert])
@click.version_option(VERSION, prog_name="evaluator", message="%(prog)s %(version)s")
def commands() -> None:
    """The referee for vehicle schedules.

    Exit status: 0 all well, 1 violations or a regression, 2 bad input or usage.
    """
