"""Files as people save them give the same result as the clean file."""

import json
import re

import pytest

import evaluator as ev
from tests.support import EXAMPLES, GOOD, errands, errands_request, refusal

SOLOMON = "tiny\nVEHICLE\nNUMBER CAPACITY\n2 10\nCUSTOMER\nCUST NO. XCOORD. YCOORD.\n0 0 0 0 0 99 0\n1 3 4 1 0 50 5\n"
LILIM = "2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 4 1 0 50 5 0 2\n2 3 0 -1 0 50 5 1 0\n"
SQUARE = (EXAMPLES / "suite/square.vrp").read_text()
TEXT = """tasks { taskId: "café" locationId: "x" }
vehicles { id: "v" costClassId: "c" }
vehicleCostClasses { id: "c" fixedCost: 7 }
"""

# A model, a schedule and the objective: legs of 5 and 5; 5, 4 and 3; 30, 40, 30, 40, 14 and 14; 900, 720 and 1500.
PAIRS = {
    "solomon": (SOLOMON, "Authors : Müller\nSolution\nRoute 1 : 1\n", 10),
    "lilim": (LILIM, "Route #1: 1 2\nCost 12\n", 12),
    "vrplib": (SQUARE.replace("square", "carré"), "Route #1: 1 2 3\nRoute #2: 4\n", 168),
    "tour": (SQUARE, "TYPE : TOUR\nTOUR_SECTION\n1\n2\n3\n4\n6\n5\n-1\nEOF\n", 168),
    "vroom": ((EXAMPLES / "suite/courier.json").read_text(), '{"1": [1, 2, "break 1", 3]}\n', 3120),
    "text": (TEXT, 'routes { vehicleId: "v" taskId: "café" }\n', 7),
    "json": (json.dumps(errands(), indent=1, ensure_ascii=False), "vehicle,task\nvan,load\nvan,café\nvan,007\n", 160),
}
SAVINGS = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian and unmarked": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines and trailing spaces": lambda text: ("\n \n" + text.replace("\n", "  \n\n")).encode(),
    "tabs for spaces": lambda text: text.replace("break 1", "break\\u00201").replace(" ", "\t").encode(),
    "no EOF line": lambda text: text.removesuffix("EOF\n").rstrip().encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("pair", PAIRS)
def test_however_the_text_is_saved_and_whatever_the_file_is_called(pair, saving, write):
    model, schedule, objective = PAIRS[pair]
    report = ev.load(write("MODEL.DAT", SAVINGS[saving](model))).evaluate(write("routes", SAVINGS[saving](schedule)))
    assert (report.feasible, report.objective) == (True, objective)


@pytest.mark.parametrize("case", [str.lower, str.upper])
@pytest.mark.parametrize("pair", PAIRS)
def test_keywords_and_headers_in_another_case(pair, case):
    def recased(text):
        if pair in ("solomon", "lilim", "vrplib", "tour"):
            return case(text).encode()
        keywords = r'"[a-zA-Z_]+":|\b[a-zA-Z]+(?=:| \{)|^vehicle,task'
        return re.sub(keywords, lambda match: case(match[0]), text).encode()

    model, schedule, objective = PAIRS[pair]
    report = ev.load(recased(model)).evaluate(recased(schedule))
    assert (report.feasible, report.objective) == (True, objective)


def rewritten(data, key=lambda name: name, value=lambda each: each):
    if isinstance(data, dict):
        return {key(name): rewritten(each, key, value) for name, each in data.items()}
    return [rewritten(each, key, value) for each in data] if isinstance(data, list) else value(data)


@pytest.mark.parametrize(
    "changes",
    [
        {"key": lambda name: re.sub("[A-Z]", lambda match: "_" + match[0].lower(), name)},
        {"value": lambda each: each if isinstance(each, str) else str(each)},
        {"value": lambda each: {"MINUTES": 1, "Evaluate": 1}.get(each, each)},
        {"value": lambda each: {"MINUTES": "minutes", "Evaluate": "evaluate"}.get(each, each)},
        {"value": lambda each: {"van": 1, "depot": 20}.get(each, each)},
        {"value": lambda each: {"van": "фургон", "depot": "倉庫"}.get(each, each)},
    ],
    ids=["snake_case", "numbers in strings", "enum numbers", "lower-case enums", "numbers as ids", "non-Latin ids"],
)
def test_json_as_other_programs_write_it(changes):
    report = ev.load(json.dumps(rewritten(errands_request(), **changes), ensure_ascii=False).encode()).evaluate()
    assert (report.feasible, report.objective) == (True, 160)


def test_null_is_an_absent_field():
    model = errands()
    model["jobs"][1].update(dropoffTask=None, vehicleRelations=None, penalty=None)
    assert [v.kind for v in ev.load(model).evaluate({"van": ["load", "café"]}).violations] == ["missing_task"]


def test_ids_are_never_case_folded_or_read_as_numbers():
    report = ev.load(errands()).evaluate(b"vehicle,task\nvan,LOAD\nvan,7\n")
    assert [(v.kind, v.task) for v in report.violations] == [("unknown_task", "LOAD"), ("unknown_task", "7")]


@pytest.mark.parametrize("pair", PAIRS)
def test_model_and_schedule_the_wrong_way_round(pair):
    model, schedule, _ = PAIRS[pair]
    assert "give the model first" in refusal(ev.load, schedule.encode())
    assert "give the model first" in refusal(ev.load(model.encode()).evaluate, model.encode())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b" \r\n", "is empty"),
        (b"\xef\xbb\xbf", "is empty"),
        (b"Dear colleague,\n", "line 1: 'Dear colleague,' does not begin a format"),
        (
            b'{"jobs": [{"id": "a", "penalty": 1, "penalty": 2}]}',
            "the key 'penalty' is repeated, in the object with id 'a'",
        ),
        (b'{"jobs": [\n{"id": ', "line 2, column 8: not valid JSON"),
        (b"\x1f\x8b\x08\x00", "gzip"),
        (b"PK\x03\x04\x00", "holds no workbook"),
        (bytes(range(256)), "is neither text nor a whole binary"),
        ('tasks { taskId: "éé'.encode() + b'\xe9" }', "line 1: is neither UTF-8 nor Windows-1252"),
        (json.dumps(GOOD).encode("utf-16")[:-1], "is not valid UTF-16, or is cut short"),
    ],
)
def test_an_empty_truncated_or_wrong_file_is_refused_by_name(content, words, write):
    path = write("input.json", content)
    for read in (ev.load, ev.load(errands()).evaluate):
        text = refusal(read, path)
        assert text.startswith(str(path))
        assert words in text


def test_a_missing_file_or_a_folder_is_refused_by_name(tmp_path):
    assert f"{tmp_path}: cannot be read" in refusal(ev.load, tmp_path)
    assert "nowhere.vrp: cannot be read" in refusal(ev.load, "nowhere.vrp")


def test_an_accent_stored_as_two_characters_is_the_same_letter():
    assert ev.load(errands()).evaluate({"van": ["load", "cafe\u0301", "007"]}).objective == 160


def test_a_schedule_in_a_code_page_that_we_guessed_wrong_gets_no_verdict():
    problem = ev.Problem(ev.Model([ev.Task("склад", "x")], [ev.Vehicle("van")]))
    assert "save it as UTF-8" in refusal(problem.evaluate, "vehicle,task\nvan,склад\n".encode("cp1251"))


def test_a_mistyped_route_line_is_not_taken_for_a_note():
    problem = ev.load(SQUARE.encode())
    assert "line 2: expected 'Route #k" in refusal(problem.evaluate, b"Route #1: 1 2 3\nRout #2: 4\n")
    assert not problem.evaluate(b"Route #1: 1 2 3\nRoute #2: 4\nTotal cost: 100\n").claims[0].holds
