"""Find the files in a folder, account for those passed over, and read each of the others once."""

import os
import stat
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from evaluator.formats.reading.source import Source, read_file
from evaluator.model.errors import InputError

_KEPT_BYTES = 2**26  # parsed, they take some ten times as much
_NOT_DATA = (".md", ".rst", ".html", ".xml", ".png", ".jpg", ".svg", ".pdf", ".py", ".sh", ".npy", ".par")
_ERROR_LOGS = (".err", ".stderr")


@dataclass(slots=True)
class PassedOver:
    """A file or folder that was not judged."""

    path: str
    reason: str


class Sources:
    """Opens files, and keeps them with what was parsed from them. One that finds no room is read anew each time."""

    def __init__(self) -> None:
        self._kept: dict[str, Source] = {}
        self._room = _KEPT_BYTES

    def open(self, path: str) -> Source:
        if path in self._kept:
            return self._kept[path]
        source = Source(os.path.normpath(path), read_file(path))
        if len(source.data) <= self._room:
            self._kept[path] = source
            self._room -= len(source.data)
        return source


def files_in(folder: str, skip: Mapping[str, str], passed_over: list[PassedOver]) -> Iterator[str]:
    """Every file below a folder, in order of name, but for those passed over. ``skip`` adds reasons by path.

    Linked folders come last, so that a folder that can be reached in two ways goes by its own name.
    """
    reasons = {os.path.realpath(path): reason for path, reason in skip.items()}
    outputs = _outputs()
    entered: dict[str, str] = {}
    tops = deque([folder])
    while tops:
        for parent, folders, files in os.walk(tops.popleft(), onerror=_refuse):
            real = os.path.realpath(parent)
            if real in entered or Path(real) in Path(folder).resolve().parents:
                passed_over.append(PassedOver(parent, f"leads to {entered.get(real, 'a folder above')}"))
                folders.clear()
                continue
            entered[real] = parent
            for name in sorted(files):
                path = os.path.join(parent, name)
                if reason := reasons.get(os.path.realpath(path)) or _by_name(name) or _by_status(path, outputs):
                    passed_over.append(PassedOver(path, reason))
                else:
                    yield path
            folders.sort()
            passed_over += [
                PassedOver(os.path.join(parent, name), "hidden") for name in folders if name.startswith(".")
            ]
            folders[:] = [name for name in folders if not name.startswith(".")]
            tops.extend(path for name in folders if os.path.islink(path := os.path.join(parent, name)))


def _by_name(name: str) -> str | None:
    if name.startswith("."):
        return "hidden"
    return f"ends in {os.path.splitext(name)[1]}" if name.lower().endswith(_NOT_DATA + _ERROR_LOGS) else None


def _outputs() -> list[os.stat_result]:
    """Where standard output and standard error lead."""
    found = []
    for descriptor in (1, 2):
        with suppress(OSError):
            found.append(os.fstat(descriptor))
    return found


def _by_status(path: str, outputs: list[os.stat_result]) -> str | None:
    """Reading a pipe, or what is still being written, might never end."""
    try:
        status = os.stat(path)
    except OSError:
        return None  # whoever opens it says why
    if stat.S_ISFIFO(status.st_mode) or stat.S_ISSOCK(status.st_mode):
        return "a pipe or socket"
    is_output = stat.S_ISREG(status.st_mode) and any(os.path.samestat(status, each) for each in outputs)
    return "this run's output" if is_output else None


def _refuse(error: OSError) -> None:
    raise InputError(f"{error.filename}: cannot be read: {error.strerror}")


def passed_over_lines(passed_over: list[PassedOver], listed: bool) -> list[str]:
    """For a summary."""
    if not passed_over:
        return []
    if not listed:
        return [f"{len(passed_over):,} passed over (--list-passed-over says which, and why)"]
    return [f"{len(passed_over):,} passed over:", *(f"  {each.path}: {each.reason}" for each in passed_over)]
