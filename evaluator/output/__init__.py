"""A report as terminal text, CSV, an HTML page, or an IVR SolutionResponse."""

from evaluator.output.html.page import to_html
from evaluator.output.response import to_solution_response
from evaluator.output.sheets import timetable_csv, violations_csv
from evaluator.output.text import to_text

__all__ = ["timetable_csv", "to_html", "to_solution_response", "to_text", "violations_csv"]
