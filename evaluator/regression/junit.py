"""A suite's outcomes as JUnit XML."""

from xml.etree import ElementTree

from evaluator.model.errors import printable
from evaluator.regression.suite import Outcome, verdict_of

_TAGS = {"failed": "failure", "error": "error"}


def junit_xml(name: str, outcomes: list[Outcome]) -> bytes:
    statuses = [outcome.status for outcome in outcomes]
    counts = {"tests": len(outcomes), "failures": statuses.count("failed"), "errors": statuses.count("error")}
    totals = {key: str(count) for key, count in counts.items()}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name=printable(name))
    for outcome in outcomes:
        case = ElementTree.SubElement(suite, "testcase", name=printable(outcome.name), classname=printable(name))
        if outcome.status in _TAGS:
            fault = ElementTree.SubElement(case, _TAGS[outcome.status], message=printable(outcome.reasons[0]))
            fault.text = "\n".join(map(printable, outcome.reasons))
        accepted = [f"accepted: {reason}" for reason in outcome.reasons if outcome.status == "accepted"]
        said = [verdict_of(outcome), *accepted, *outcome.notes, *outcome.warnings]
        ElementTree.SubElement(case, "system-out").text = "\n".join(printable(line) for line in said if line)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
