import subprocess

import pytest

from tests.support import COMMAND, ROOT


@pytest.fixture
def run(tmp_path):
    """Run the installed command in a scratch folder. No run may end in a traceback."""

    def run(*arguments, **options):
        options = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 240, **options}
        done = subprocess.run([COMMAND, *map(str, arguments)], check=False, **options)
        assert "Traceback" not in str(done.stderr)
        return done

    return run


@pytest.fixture
def write(tmp_path):
    """Write a scratch file from text or bytes, and give its path."""

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def shared():
    """The case lists and published instances, where they lie beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "check-cases").exists():
        pytest.skip("no shared cases beside this checkout")
    return folder
