"""The manual's examples run and print what it shows, and the example files are what their names say."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import evaluator as ev
from tests.support import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TEXTS = {page.relative_to(ROOT).as_posix(): page.read_text(encoding="utf-8") for page in PAGES}
# The forms that the manual allows in words, and on the last line one that it does not.
FORMS = """from evaluator import *
Model([Task(1, 2, [Attribute("kg", 3, vehicle_ids=[7])])], [Vehicle(7, {"kg": 5}, start=ShiftStop(0))])
TransitGenerator("time", Matrix([[0, 1], [1, 0]], [0, 1]))
TransitGenerator("time", [[0, 1], [1, 0]])
Schedule([Route(7, [1, 2])])
Window("noon")
"""


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def save_files(page):
    """Those that the page tells its reader to save."""
    for name, content in re.findall(r"\bas\s`([\w./-]+)`:\n\n```\w+\n(.*?)```", TEXTS[page], re.DOTALL):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(content, encoding="utf-8")


@pytest.mark.parametrize("page", [name for name, text in TEXTS.items() if "```console" in text])
def test_commands(page, run):
    save_files(page)
    session = "".join(re.findall(r"```console\n(.*?)```", TEXTS[page], re.DOTALL))
    for step in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        line, _, shown = step.partition("\n")
        program, *arguments = shlex.split(line)
        if program == "python":
            done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)
        else:
            done = run(*arguments)
        printed = done.stdout + (done.stderr if re.search("^(warning|error):", shown, re.MULTILINE) else "")
        assert (done.returncode > 1) == shown.startswith("error:"), done.stderr
        wanted = re.sub(r"(^|\n)\.\.\.\n", "...", shown)
        assert doctest.OutputChecker().check_output(wanted, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("page", [name for name, text in TEXTS.items() if "```pycon" in text])
def test_python(page):
    save_files(page)
    examples = doctest.DocTestParser().get_doctest(TEXTS[page], {}, page, page, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pytest.mark.parametrize("page", TEXTS)
def test_a_definition_can_be_pasted(page):
    """The interpreter needs an empty line after it."""
    assert re.findall(r"^>>> def .*\n(?:\.\.\. .+\n)+(?!\.\.\.)", TEXTS[page], re.MULTILINE) == []


def test_the_python_examples_pass_a_type_checker(tmp_path):
    pytest.importorskip("mypy")
    for name, text in TEXTS.items():
        examples = doctest.DocTestParser().get_examples(text)
        module = re.sub(r"\W", "_", name.lower().removesuffix(".md"))
        (tmp_path / f"{module}_page.py").write_text("".join(each.source for each in examples))
    (tmp_path / "forms_page.py").write_text(FORMS)
    settings = ["--config-file=", "--allow-redefinition", "--ignore-missing-imports", "--follow-imports=silent"]
    command = [sys.executable, "-m", "mypy", *settings, *(path.name for path in tmp_path.glob("*_page.py"))]
    done = subprocess.run(
        command, env={**os.environ, "MYPYPATH": str(ROOT)}, capture_output=True, text=True, check=False
    )
    assert re.findall(r"^(\S+): error", done.stdout, re.M) == ["forms_page.py:6"], done.stdout


@pytest.mark.parametrize("page", TEXTS)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXTS[page]):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if anchor:
            titles = re.findall("^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_every_kind_of_violation_is_in_the_manual():
    kinds = ev.load(EXAMPLES / "bakery.textproto").score([]).count
    assert [kind for kind in kinds if f"`{kind}`" not in TEXTS["docs/concepts/rules.md"]] == []


@pytest.mark.parametrize("path", sorted((EXAMPLES / "broken").iterdir()), ids=lambda path: path.stem)
def test_each_broken_example_breaks_just_the_rule_that_it_is_named_for(path):
    assert {violation.kind for violation in ev.load(path).evaluate().violations} == {path.stem}


def test_the_api_reference_lists_every_public_name():
    listed = set(re.findall(r"^\.\. auto\w+:: (\S+)", TEXTS["docs/reference/api.md"], re.MULTILINE))
    public = {f"evaluator.{name}" for name in ev.__all__ if name != "__version__"}
    assert listed == public | {"evaluator.output", "evaluator.testing"}


def test_the_plan_on_the_google_page_is_the_example_file():
    save_files("docs/formats/google.md")
    assert Path("my_plan.csv").read_text() == (EXAMPLES / "google" / "my_plan.csv").read_text()
