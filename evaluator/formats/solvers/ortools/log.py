"""What OR-Tools logs. Some of what it knows it tells only to the process's standard error."""

import os
import re
import tempfile
from collections.abc import Callable

_LINE = re.compile(rb"^[IWEF][0-9]{4} \S+ +[0-9]+ \S+:[0-9]+\] (.*)\n?", re.MULTILINE)
_NOTICE = re.compile(rb"^WARNING: All log messages before .*\n?", re.MULTILINE)


def logged(call: Callable[[], object]) -> str:
    """The lines that a call logs, which nobody else sees. What others write meanwhile is passed on after it.

    It is empty if the log is switched off, or cannot be caught.
    """
    try:
        caught = tempfile.TemporaryFile()  # noqa: SIM115
    except OSError:
        return ""
    with caught:
        try:
            usual = os.dup(2)
        except OSError:
            return ""
        try:
            os.dup2(caught.fileno(), 2)
            call()
        finally:
            os.dup2(usual, 2)
            os.close(usual)
        caught.seek(0)
        parts = _LINE.split(caught.read())
    if len(parts) > 1 and (others := _NOTICE.sub(b"", b"".join(parts[::2]))):
        os.write(2, others)
    return b"\n".join(parts[1::2]).decode(errors="replace")
