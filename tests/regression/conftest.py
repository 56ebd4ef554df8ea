import json

import pytest
from click.testing import CliRunner

from evaluator.cli import commands


@pytest.fixture
def call(tmp_path, monkeypatch):
    """Run a command in this process, in a scratch folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def put(write):
    return lambda name, data: write(name, json.dumps(data))
