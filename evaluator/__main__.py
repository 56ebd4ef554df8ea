"""Start the command."""

import atexit
import gc
import io
import os
import signal
import sys

_INTERNAL_FAILURE = 3
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports those signals


def main() -> None:
    try:
        sys.exit(_run())
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _abandon_output()
        sys.exit(_PIPE_CLOSED)
    except Exception as error:  # Python would exit with the status that means violations
        try:
            sys.excepthook(type(error), error, error.__traceback__)
            print("error: the evaluator itself failed, so there is no verdict", file=sys.stderr)
        finally:
            _abandon_output()
            sys.exit(_INTERNAL_FAILURE)


def _run() -> int:
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:  # until the imports are done there is nothing to tidy up
        signal.signal(signal.SIGINT, lambda number, _: os._exit(128 + number))
    # The rules multiply no matrices, and numpy would start a thread for that on every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from evaluator.model.collector import collector_paused

    with collector_paused():
        import numpy  # noqa: F401  # here, as Ctrl-C in the midst of it would be reported as an ImportError

        import evaluator.cli  # noqa: F401

        gc.freeze()  # modules are never garbage
    signal.signal(signal.SIGINT, usual)
    _prepare_streams()
    atexit.register(gc.freeze)  # or leaving would spend a tenth of a second looking through numba for garbage
    return _status()


def _prepare_streams() -> None:
    """One that the caller has closed stands for the null device."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _status() -> int:
    """Only a command's own result may say violations. Left alone, click says so for Ctrl-C and a closed pipe too."""
    import click

    from evaluator.cli import commands

    output = sys.stdout
    try:
        return int(commands(prog_name="evaluator", help_option_names=["--help", "-h"], standalone_mode=False))
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        return _INTERRUPTED
    except SystemExit as leaving:
        if sys.stdout is not output:  # click wraps it after a closed pipe
            raise BrokenPipeError from leaving
        if os.environ.get("_EVALUATOR_COMPLETE"):  # a shell has asked click for completions
            raise
        raise RuntimeError("something other than a command tried to end the process") from leaving


def _abandon_output() -> None:
    """Python flushes both streams on leaving, and a failure there would replace the status with 120."""
    sys.stdout = sys.stderr = io.StringIO()


if __name__ == "__main__":
    main()
