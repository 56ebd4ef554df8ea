"""The public names, which the package exports."""

from evaluator.formats.solvers.ortools.routes import routes_from_ortools
from evaluator.loading import load
from evaluator.model.errors import InputError
from evaluator.model.fleet import (
    Break,
    ClassAttribute,
    Compartment,
    CompartmentSet,
    CostAttribute,
    GroupLimit,
    ShiftStop,
    TransitRule,
    Trigger,
    Vehicle,
    VehicleClass,
    VehicleCostClass,
)
from evaluator.model.model import Dimension, Dimensions, Model
from evaluator.model.network import Geocode, Location, LocationAttribute, Matrix, TransitGenerator, Transits
from evaluator.model.schedule import Route, Schedule, StatedStop
from evaluator.model.tasks import Attribute, Group, Job, Relation, Task, Window
from evaluator.problem.batch import Batch, Scores
from evaluator.problem.problem import Problem
from evaluator.report.explanation import BrokenRoute, Explanation, Insertion, LeftOutJob, Move, Reason
from evaluator.report.records import BreakReport, Claim, CostPart, RouteReport, StopReport, StopValues, Violation
from evaluator.report.report import Report

__all__ = [
    "Attribute",
    "Batch",
    "Break",
    "BreakReport",
    "BrokenRoute",
    "Claim",
    "ClassAttribute",
    "Compartment",
    "CompartmentSet",
    "CostAttribute",
    "CostPart",
    "Dimension",
    "Dimensions",
    "Explanation",
    "Geocode",
    "Group",
    "GroupLimit",
    "InputError",
    "Insertion",
    "Job",
    "LeftOutJob",
    "Location",
    "LocationAttribute",
    "Matrix",
    "Model",
    "Move",
    "Problem",
    "Reason",
    "Relation",
    "Report",
    "Route",
    "RouteReport",
    "Schedule",
    "Scores",
    "ShiftStop",
    "StatedStop",
    "StopReport",
    "StopValues",
    "Task",
    "TransitGenerator",
    "TransitRule",
    "Transits",
    "Trigger",
    "Vehicle",
    "VehicleClass",
    "VehicleCostClass",
    "Violation",
    "Window",
    "load",
    "routes_from_ortools",
]
