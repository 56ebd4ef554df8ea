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
    "check": "check",
    "explain": "explain",
    "diff": "diff",
    "batch": "batch",
    "suite": "suite",
    "template": "template",
    "validate": "check",
    "convert": "convert",
    "compile": "compile",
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

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Click would cut each summary off at the end of its line."""
        found = {name: self.get_command(ctx, name) for name in _MODULES}
        with formatter.section("Commands"):
            formatter.write_dl([(name, each.get_short_help_str(limit=200)) for name, each in found.items() if each])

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
    """The referee for vehicle schedules: is a schedule feasible, what does it cost, and what is wrong with it?

    Start with `evaluator check MODEL SCHEDULE`. The model states the tasks and the vehicles, and the schedule gives
    each vehicle's route. Formats are told by content. `evaluator COMMAND --help` has options and examples.

    Exit status: 0 all well, 1 violations or a regression, 2 bad input or usage, 3 a failure of the evaluator itself.
    """
