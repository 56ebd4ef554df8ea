"""What a newcomer sees: grouped options, examples that the command accepts, and completion."""

import os
import re
import shlex

import click
import pytest
from click.testing import CliRunner

from evaluator.cli import commands

NAMES = commands.list_commands(click.Context(commands))


def sections(*arguments):
    text = CliRunner().invoke(commands, [*arguments, "--help"]).output
    return dict(re.findall(r"^(\w+):\n((?:  .*\n)+)", text, re.M))


def test_the_options_of_check_come_in_groups():
    found = sections("check")
    assert list(found) == ["Input", "Travel", "Rules", "Output", "Effort", "Other", "Examples"]
    for group, flag in (("Input", "--sheet"), ("Travel", "--matrix"), ("Rules", "--timing"), ("Output", "--html")):
        assert f"  {flag} " in found[group]


@pytest.mark.parametrize("name", NAMES)
def test_every_option_has_a_group(name):
    assert re.findall(r"^  (\S+)", sections(name)["Other"], re.M) == ["--help"]


@pytest.mark.parametrize("name", NAMES)
def test_each_command_ends_with_two_examples_that_it_accepts(name):
    title, text = list(sections(name).items())[-1]
    assert (title, len(text.splitlines())) == ("Examples", 2)
    command = commands.get_command(click.Context(commands), name)
    for line in text.splitlines():
        words = shlex.split(line)
        command.make_context(name, words[words.index(name) + 1 :])


def test_no_summary_of_a_command_is_cut_off():
    listed = sections()["Commands"]
    assert re.findall(r"^  (\w+)", listed, re.M) == NAMES
    assert "..." not in listed


def test_a_shell_completes_options_and_file_names(run):
    def offered(line):
        asked = {"COMP_WORDS": line, "COMP_CWORD": str(len(line.split()) - 1), "_EVALUATOR_COMPLETE": "bash_complete"}
        return run(env={**os.environ, **asked}).stdout.split()

    assert offered("evaluator check --timi") == ["plain,--timing"]
    assert offered("evaluator check exa") == ["file,exa"]
    assert offered("evaluator check a --html rep") == ["file,rep"]
