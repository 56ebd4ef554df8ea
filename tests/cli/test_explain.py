import json
import sys

import pytest
from click.testing import CliRunner

from evaluator.cli import commands, explain
from tests.support import EXAMPLES

BAKERY, SHORT = str(EXAMPLES / "bakery.textproto"), str(EXAMPLES / "bakery.short.csv")


def invoke(*arguments, **options):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False, **options)


@pytest.mark.parametrize(
    ("arguments", "status"), [([], 0), ([SHORT], 1), (["absent.csv"], 2), (["--time-zone", "Nowhere"], 2)]
)
def test_the_exit_status_is_that_of_check(arguments, status):
    assert [invoke(command, BAKERY, *arguments).exit_code for command in ("check", "explain")] == [status] * 2


def test_a_job_left_out_at_a_penalty_is_no_failure():
    plan = json.dumps({"van_1": ["load_school", "school"], "van_2": ["hotel", "market"]})
    done = invoke("explain", BAKERY, "-", "--json", input=plan)
    assert done.exit_code == 0
    assert [each["job"] for each in json.loads(done.stdout)["left_out"]] == ["cafe_order"]


def test_the_page_holds_the_suggestions_and_replaces_no_input(tmp_path):
    page = tmp_path / "page.html"
    assert "To mend van_1" in invoke("explain", BAKERY, SHORT, "--html", page, "--clock").stdout
    assert "move hotel to van_2" in page.read_text(encoding="utf-8")
    assert invoke("explain", BAKERY, SHORT, "--html", "-").stdout.startswith("<!doctype html>")
    assert invoke("explain", BAKERY, SHORT, "--html", "-", "--json").exit_code == 2
    assert "will not be overwritten" in invoke("explain", BAKERY, page, "--html", page).stderr


def test_slow_work_shows_a_bar_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(explain, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    commands.main(["explain", BAKERY, SHORT], standalone_mode=False)
    shown = capsys.readouterr()
    assert "3/3" in shown.err
    assert "jobs tried" not in shown.out


@pytest.mark.parametrize("command", ["check", "explain"])
def test_a_zone_turns_the_clock_on(command):
    done = invoke(command, BAKERY, SHORT, "--time-zone", "Asia/Tokyo")
    assert "hotel starts at 08:42" in done.stdout
    assert "--time-zone is not used" in done.stderr
