"""Start the command."""

import atexit
import gc
import io
import os
import signal
import sys

_INTERNAL_FAILURE = 3


def main() -> None:
    try:
        _run()
    except Exception as error:  # Python would exit with the status that means violations
        try:
            sys.excepthook(type(error), error, error.__traceback__)
            print("error: the evaluator itself failed, so there is no verdict", file=sys.stderr)
        finally:
            sys.exit(_INTERNAL_FAILURE)


def _run() -> None:
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:  # until the imports are done there is nothing to tidy up
        signal.signal(signal.SIGINT, lambda number, _: os._exit(128 + number))
    # The rules multiply no matrices, and numpy would start a thread for that on every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from evaluator.model.collector import collector_paused

    with collector_paused():
        import numpy  # noqa: F401  # here, as Ctrl-C in the midst of it would be reported as an ImportError

        from evaluator.cli import commands

        gc.freeze()  # modules are never garbage
    signal.signal(signal.SIGINT, usual)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    atexit.register(gc.freeze)  # or leaving would spend a tenth of a second looking through numba for garbage
    commands(prog_name="evaluator", help_option_names=["--help", "-h"])


if __name__ == "__main__":
    main()
