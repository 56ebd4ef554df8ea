from evaluator.output import to_html, to_text
from tests.street import street, task, van


def test_a_printed_report_gives_the_verdict_and_the_violations():
    report = street([task("a\x1b", 10, delivery=12)], [van("van", 10)]).evaluate([["a\x1b"]])
    assert str(report).splitlines() == [
        "INFEASIBLE: 1 violation",
        "Objective 120",
        "",
        "van",
        "  stop 0: van leaves with 12 kg, 2 over its capacity of 10 [over_capacity]",
        "    cause: the only load aboard is a\\x1b (12)",
    ]


def test_scores_are_one_line():
    problem = street([task("a", 10)], [van("van")])
    assert repr(problem.score([[["a"]], [[]], [["a"]]])) == "<Scores of 3 candidates: 2 feasible, lowest objective 120>"
    assert repr(problem.score([[[]]])) == "<Scores of 1 candidate: 0 feasible>"


def test_an_unassigned_id_cannot_be_taken_for_a_count():
    report = street([task("638", 10), task("7", 10)], [van("van")]).evaluate([["7"]])
    assert "Unassigned jobs: 1 of 2 (job 638)" in to_text(report)
    assert "<dt>Unassigned jobs</dt><dd>1 of 2</dd>" in to_html(report)
    assert "</b> job 638</p>" in to_html(report)
