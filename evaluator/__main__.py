"""Start the command."""

import atexit
import gc
import io
import os
import signal
import sys


def main() -> None:
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:  # until the imports are done there is nothing to tidy up
        signal.signal(signal.SIGINT, lambda number, _: os._exit(128 + number))
    from evaluator.cli import commands

    signal.signal(signal.SIGINT, usual)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    atexit.register(gc.freeze)  # or leaving would spend a tenth of a second looking through numba for garbage
    commands(prog_name="evaluator", help_option_names=["--help", "-h"])


if __name__ == "__main__":
    main()
