"""Write output files whole or not at all, and never over an input."""

import os
import re
import stat
from collections.abc import Iterable
from contextlib import suppress
from typing import IO

from evaluator.model.errors import InputError, printable


def refuse_overwrite(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Raise InputError if an output is one of the inputs, under any name, or if two outputs are one file."""
    read = {_identity(path): path for path in inputs if path and path != "-"}
    written: set[object] = set()
    for path in outputs:
        if not path or path == "-" or _is_stream(path):
            continue
        identity = _identity(path)
        if identity in read:
            raise InputError(f"{path}: is the input {read[identity]}, and will not be overwritten")
        if identity in written:
            raise InputError(f"{path}: is named for two outputs")
        written.add(identity)


def _identity(path: str) -> object:
    try:
        found = os.stat(path)
    except OSError:
        return os.path.realpath(path)
    return found.st_dev, found.st_ino


def _is_stream(path: str) -> bool:
    """A device or a pipe, which is written to and not replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def for_terminal(text: str) -> str:
    """With control characters spelt out, but for tabs and line ends, so that users' text cannot steer a terminal."""
    return "".join(part if at % 2 else printable(part) for at, part in enumerate(re.split(r"(\r?\n|\t)", text)))


def write_stream(stream: IO[bytes], data: bytes) -> None:
    stream.write(for_terminal(data.decode(errors="backslashreplace")).encode() if stream.isatty() else data)


def write_atomically(path: str, data: bytes) -> None:
    target = os.path.realpath(path)
    scratch = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.part")
    try:
        if _is_stream(path):
            with open(path, "wb") as stream:
                write_stream(stream, data)
            return
        with open(scratch, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if os.path.isfile(target):
            os.chmod(scratch, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(scratch, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            os.remove(scratch)
