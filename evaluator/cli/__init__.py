"""The ``evaluator`` command."""

import importlib
import os
import sys
from typing import Any

import click

from evaluator.model.collector import collector_paused
from evaluator.model.errors import InputError
from evaluator.model.release import VERSION

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports those signals
_MODULES = {  # each command is imported when it is asked for, so that none waits for the others
    "batch": "batch",
    "check": "check",
    "compile": "compile",
    "convert": "convert",
    "diff": "diff",
    "explain": "explain",
    "suite": "suite",
    "validate": "check",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    @collector_paused()
    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # For an unknown name all are loaded, so that click can suggest the nearest.
        for name in [cmd_name] if cmd_name in _MODULES else _MODULES:
            self.add_command(getattr(importlib.import_module(f"evaluator.cli.{_MODULES[name]}"), name))
        return self.commands.get(cmd_name)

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
        except EOFError as error:  # click would take it for a prompt left unanswered
            raise RuntimeError("some data ended early") from error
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


@click.group(cls=_Commands)
@click.version_option(VERSION, prog_name="evaluator", message="%(prog)s %(version)s")
def commands() -> None:
    """The referee for vehicle schedules.

    Exit status: 0 all well, 1 violations or a regression, 2 bad input or usage, 3 a failure of the evaluator itself.
    """
