import re
import subprocess
import sys

import pytest

from evaluator.formats.ivr.schema import fields_of, message_class
from tests.support import ROOT


def test_the_generated_descriptor_has_not_drifted_from_the_schema(tmp_path):
    pytest.importorskip("grpc_tools")
    subprocess.run([sys.executable, ROOT / "proto/generate.py", tmp_path / "fresh.desc"], check=True)
    assert (tmp_path / "fresh.desc").read_bytes() == (ROOT / "evaluator/formats/ivr/schema.desc").read_bytes()


def test_the_schema_has_the_published_names_numbers_and_types(shared):
    """Every row of the wire layout is in our schema, and we add nothing below field 100."""
    rows = re.findall(r"^\| ([A-Z][\w.]+) \| (.+) \|$", (shared / "IVR-SCHEMA.md").read_text(encoding="utf-8"), re.M)
    rows = [row for row in rows if row[0] not in ("Message", "Enum")]
    assert len(rows) > 50
    for name, listed in rows:
        if "`" not in listed:
            holder, _, enum = name.rpartition(".")
            values = message_class(holder).DESCRIPTOR.enum_types_by_name[enum].values
            assert [(v.number, v.name) for v in values if v.number < 100] == list(enumerate(listed.split(", ")))
            continue
        ours = []
        for field in fields_of(name).values():
            enum = message_class(name).DESCRIPTOR.fields_by_name[field.name].enum_type
            kind = enum.full_name.partition(".")[2] if enum else field.message or field.kind
            ours += [(str(field.number), field.name, kind, "*" * field.repeated)] * (field.number < 100)
        assert ours == re.findall(r"(\d+) `(\w+)` ([\w.]+)(\*?)", listed)


def test_the_shared_cases_and_published_records_pass(shared):
    done = subprocess.run([sys.executable, shared / "check-cases"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def test_what_was_released_still_holds(shared):
    done = subprocess.run([sys.executable, shared / "check-released"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
