"""Our parser of the text format, held to protobuf's own on generated messages."""

import random

import pytest
from google.protobuf import text_format

import evaluator as ev
from evaluator.formats.ivr.document import read_document
from evaluator.formats.ivr.schema import fields_of, message_class
from evaluator.formats.ivr.writer import write_tree
from evaluator.formats.reading.source import Source
from evaluator.formats.registry import format_of

FLOATS = ["0", "7", "-3", "1.5", ".5", "5.", "1e3", "2.5E-2", "1.5f", "10F", "-0.25", "inf", "-Infinity", "0.1", "1e+2"]
PIECES = ["a", " ", "é", "#", "{", r"\n", r"\t", r"\\", r"\"", r"\'", r"\101", r"\x41 ", r"\303\251", r"\u00e9", r"\\?"]


def scalar(field, rng):
    if field.kind == "string":
        quotes = rng.choices("\"'", k=rng.randint(1, 2))
        return " ".join(quote + "".join(rng.choices(PIECES, k=rng.randint(1, 4))) + quote for quote in quotes)
    if field.kind == "bool":
        return rng.choice(["true", "True", "t", "1", "false", "False", "f", "0"])
    if field.kind == "enum":
        number, name = rng.choice(list(field.values.items()))
        return rng.choice([name, str(number), hex(number)])
    if field.kind in ("float", "double"):
        return rng.choice(FLOATS)
    bound = 2 ** (int(field.kind[3:]) - 1)
    value = rng.choice([bound - 1, -bound, rng.randrange(-bound, bound), rng.randrange(100)])
    return "-" * (value < 0) + rng.choice(["{:d}", "0{:o}", "0x{:x}", "0X{:X}"]).format(abs(value))


def generated(message, rng, depth=0):
    """Some of the fields, in any order and any of the spellings that the format allows."""

    def value(field):
        if not field.message:
            return scalar(field, rng)
        opener, closer = rng.choice(["{}", "<>"])
        return opener + generated(field.message, rng, depth + 1) + closer

    fields = [field for field in fields_of(message).values() if field.kind != "bytes"]
    entries = []
    for field in rng.sample(fields, rng.randint(1, min(len(fields), 6)) if depth < 4 else 0):
        values = [value(field) for _ in range(rng.randint(1, 2) if field.repeated else 1)]
        if field.repeated and rng.random() < 0.4:
            values = [f"[{', '.join(values)}]"]
        colon = rng.choice([":", " : ", " "] if field.message else [":", " : ", ": # why\n"])
        entries += [field.name + colon + each + rng.choice([" ", "\n", ", ", ";", " # note }\n"]) for each in values]
    return "".join(entries)


def ours(text, message):
    problems = []
    tree = read_document(Source("text", text.encode()), [message], problems).tree
    return tree, problems


@pytest.mark.parametrize("message", ["Model", "SolveRequest", "SolutionResponse", "Vehicle", "SolverInfo"])
def test_generated_messages_mean_what_they_mean_to_protobuf(message):
    rng = random.Random(message)
    for _ in range(100):
        text = generated(message, rng)
        tree, problems = ours(text, message)
        assert problems == [], text
        theirs = text_format.Parse(text, message_class(message)())
        assert message_class(message).FromString(write_tree(tree, message, "binary")) == theirs, text
        if message in ("Model", "SolveRequest", "SolutionResponse"):
            assert format_of(Source("text", text.encode())).name == "ivr", text


@pytest.mark.parametrize(
    "text",
    ["maxTasks: 9223372036854775808", "maxTasks: 0x", "maxDuration: 0x10"],
)
def test_what_protobuf_refuses(text):
    with pytest.raises(text_format.ParseError):
        text_format.Parse(text, message_class("Vehicle")())
    assert len(ours(text, "Vehicle")[1]) == 1


@pytest.mark.parametrize(
    ("field", "written", "value"),
    [("maxTasks", "08", 8), ("maxTasks", "0190", 190), ("maxDuration", "0480", 480), ("maxDuration", "0540", 540)],
)
def test_a_leading_zero_that_cannot_mean_octal_is_decimal(field, written, value):
    assert ours(f"{field}: {written}", "Vehicle") == ({field: value}, [])


@pytest.mark.parametrize(("limit", "feasible"), [("010", False), ("011", True), ("0x8", False), (2**63 - 1, True)])
def test_a_limit_in_any_base(limit, feasible):
    tasks = "".join(f'tasks {{ taskId: "{name}" locationId: "x" }}' for name in range(9))
    text = f'formatVersion: 1 {tasks} vehicles {{ id: "v" maxTasks: {limit} maxTrips: {limit} }}'
    assert ev.load(text.encode()).evaluate({"v": list(range(9))}).feasible == feasible


def test_what_the_specification_allows_beyond_protobufs_python_parser():
    text = 'id: "why\\?" maxDuration: - # note\n 2.5 backhaulOnlyTrips: 0x1'
    assert ours(text, "Vehicle") == ({"id": "why?", "maxDuration": -2.5, "backhaulOnlyTrips": True}, [])
