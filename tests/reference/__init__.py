"""A slow and obvious reading of docs/concepts, which shares nothing with the evaluator but its dataclasses.

Times must be small whole numbers, because timings are found by trying every moment of a grid.
"""

from tests.reference.judge import judge
from tests.reference.records import Finding, Verdict

__all__ = ["Finding", "Verdict", "judge"]
