"""The TSPTW instances that López-Ibáñez and Blum collected, and the table of their best known tours."""

import os

import numpy as np

from evaluator.formats.base.costs import claiming
from evaluator.formats.base.numbered import in_turn
from evaluator.formats.benchmarks.instance import LEGS, Instance, VehicleKind, instance_model
from evaluator.formats.reading.numeric import (
    Rows,
    are_numbers,
    count_of,
    numeric_lines,
    travel_of,
    worded_lines,
)
from evaluator.model import limits
from evaluator.model.errors import InputError, shown, suggestion
from evaluator.model.model import Model
from evaluator.model.network import Matrix, TransitGenerator
from evaluator.model.schedule import Schedule


def read_tsptw(text: str, warnings: list[str]) -> Model:
    lines = numeric_lines(text, warnings)
    if not lines or len(lines[0][1]) != 1:
        raise InputError("does not begin with its number of nodes, alone on a line")
    size = count_of(lines[0][1][0], "the number of nodes", lines[0][0], least=2)
    limits.check_count("nodes", size, limits.MATRIX_SIDE)
    values = travel_of(lines[1:], "the instance")
    if len(values) != size * (size + 2):
        counts = (
            f"{len(values):,} numbers follow, but a matrix and a window for {size:,} nodes are {size * (size + 2):,}"
        )
        raise InputError(
            f"line {lines[0][0]}: {counts}" + "; the file may be cut short" * (len(values) < size * (size + 2))
        )
    places = np.repeat([line for line, _ in lines[1:]], [len(words) for _, words in lines[1:]])[size * size :: 2]
    windows = Rows(values[size * size :].reshape(size, 2), places.tolist())
    windows.require(windows.values[:, 0] <= windows.values[:, 1], "the window ends before it starts")
    windows.values[0, 0] = 0.0  # the vehicle leaves at 0, and may wait for the depot to open on its return
    generator = TransitGenerator(LEGS, Matrix(values[: size * size].reshape(size, size)))
    return instance_model(Instance(size, generator, [VehicleKind()], windows=windows.values), warnings)


def is_best_known(words: list[str]) -> bool:
    """Whether a line is an instance's file name, a cost, a number of violations, and nodes."""
    named = len(words) > 3 and "." in words[0].strip(".") and words[0][0].isalpha() and ":" not in words[0]
    return named and are_numbers(words[1:2]) and all(map(str.isdecimal, words[2:]))


def listed_instances(text: str) -> list[str]:
    return [words[0] for _, words in worded_lines(text, 1)]


def read_best_known(text: str, model: Model, model_name: str) -> Schedule:
    """The line that is named as the model's file is. Failing that, either name may lack its extension."""
    lines = worded_lines(text, 1)
    for line, words in lines:
        if not is_best_known(words):
            raise InputError(f"line {line}: expected an instance's file name, a cost, a count of violations and nodes")
    name = os.path.basename(model_name).lower()
    own = [each for each in lines if each[1][0].lower() == name]
    own = own or [each for each in lines if _stem(each[1][0].lower()) == _stem(name)]
    if len(own) != 1:
        hint = "" if own else suggestion(name, listed_instances(text))
        raise InputError(f"has {len(own)} lines for {shown(name)}, and the model's file name must pick one{hint}")
    line, (_, cost, violations, *nodes) = own[0]
    warnings = [f"line {line} states that the tour has {violations} violations"] * bool(violations.strip("0"))
    return claiming(Schedule(in_turn([(1, nodes)], model), warnings=warnings), cost)


def _stem(name: str) -> str:
    """Digits after the last point are part of a name, as in rc_201.1."""
    stem, extension = os.path.splitext(name)
    return name if extension[1:].isdecimal() else stem
