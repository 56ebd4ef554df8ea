import pytest

import evaluator as ev
from tests.support import errands, refusal

PROBLEM = ev.load(errands())


@pytest.mark.parametrize(
    "text",
    [
        "vehicle,task,start\nvan,load,480\nvan,café,495.5\nvan,007,520.5\n",
        "Vehicle;Task;Start\nvan;load;480\nvan;café;495,5\nvan;007;520,5\n",
        "sep=;\nMonday's plan, final\n;;\nVEHICLE ID;Task_Id;Start time (min)\n"
        "van;load;480\n;;\nvan;café;495,5\nvan;007;520,5\n",
        "note\tsequence\ttask\tvehicle\tstart\nring\t30\t007\tvan\t8:40:30\n"
        "\t4\tload\tvan\t08:00\n\t10\tcafé\tvan\t8:15:30 AM\n",
        'vehicle, task, start\n"van", "load", 480\nvan , café , "495,5"\nvan,007,"520,5"\nTotal,,\n',
        "vehicle,task,start\nvan,load,1970-01-01T09:00+01:00\n"
        "van,café,1970-01-01T08:15:30Z\nvan,007,1970-01-01 08:40:30Z\n",
        "vehicle,Stop No.,task,start\nvan,3,007,520.5\nvan,1,load,480\nvan,2,café,495.5\n",
        "vehicle,stop,task,start\nvan,90,007,520.5\nvan,12,load,480\nvan,57,café,495.5\n",
    ],
    ids=[
        "plain",
        "semicolons",
        "title and empty rows",
        "order and clock times",
        "quotes and a footer",
        "dates",
        "stops counted",
        "stops numbered with gaps",
    ],
)
def test_a_table_as_planners_export_it(text):
    report = PROBLEM.evaluate(text.encode())
    assert (report.feasible, report.objective, [w for w in report.warnings if "no stop" not in w]) == (True, 160, [])
    assert [(claim.task, claim.stated) for claim in report.claims] == [("load", 480), ("café", 495.5), ("007", 520.5)]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("", "line 1: no rows follow the header"),
        (",load,1,\n", "line 2: task 'load' has no vehicle"),
        ("van,load,1,\nvan,café,1,\n", "lines 2 and 3: two tasks of 'van' have the same order"),
        ("van,café,2,\nvan,load,first,\n", "line 3: 'first' is not a finite number"),
        ('van,load,1,"1,020"\n', "line 2: '1,020' could be 1.020 or 1020"),
        ("van,load,1,01/02/2030 23:00\nvan,café,2,02/02/2030 8:00\n", "its day or its month comes first"),
        ("van,load,1,\nva", "line 3: ends before its task column"),
        ('van,"load,1,\nvan,café,2,\n', "line 2: a quotation mark is never closed"),
    ],
)
def test_what_is_ambiguous_or_broken_is_named(rows, words):
    assert words in refusal(PROBLEM.evaluate, f"vehicle,task,order,start\n{rows}".encode())


def test_a_clock_time_needs_a_unit_to_be_converted_to():
    problem = ev.Problem(ev.Model([ev.Task("a", "x")], [ev.Vehicle("van")]))
    assert "the model's time has no unit" in refusal(problem.evaluate, b"vehicle,task,start\nvan,a,08:00\n")
