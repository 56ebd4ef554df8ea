"""Compile the schema into the descriptor set that the package loads. Needs grpcio-tools, from the test extra."""

import sys
from pathlib import Path

from grpc_tools import protoc

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "evaluator" / "formats" / "ivr" / "schema.desc"

if __name__ == "__main__":
    target = sys.argv[1] if len(sys.argv) > 1 else TARGET
    sys.exit(protoc.main(["protoc", f"-I{HERE}", f"--descriptor_set_out={target}", "schedule_evaluator.proto"]))
