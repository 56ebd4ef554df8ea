"""The public names, which the package exports."""

from evaluator.formats.solvers.ortools.routes import routes_from_ortools
from evaluator.loading import load
from evaluator.model.errors import InputError
from evaluator.model.fleet import (
    Battery,
    Break,
    ClassAttribute,
    Compartment,
    CompartmentSet,
    CostAttribute,
    GroupLimit,
    ShiftStop,
    SoftLimit,
    Stretch,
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
from evaluator.model.ties import Incompatibility, Lag, LegRule, Requirement, Stock, Together
from evaluator.problem.batch import Batch, Scores
from evaluator.problem.instances import score_instances
from evaluator.problem.problem import Problem
from evaluator.report.explanation import BrokenRoute, Explanation, Insertion, LeftOutJob, Move, Reason
from evaluator.report.records import BreakReport, Claim, CostPart, RouteReport, StopReport, StopValues, Violation
from evaluator.report.report import Report

__all__ = [
    "Attribute",
    "Batch",
    "Battery",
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
    "Incompatibility",
    "InputError",
    "Insertion",
    "Job",
    "Lag",
    "LeftOutJob",
    "LegRule",
    "Location",
    "LocationAttribute",
    "Matrix",
    "Model",
    "Move",
    "Problem",
    "Reason",
    "Relation",
    "Report",
    "Requirement",
    "Route",
    "RouteReport",
    "Schedule",
    "Scores",
    "ShiftStop",
    "SoftLimit",
    "StatedStop",
    "Stock",
    "StopReport",
    "StopValues",
    "Stretch",
    "Task",
    "Together",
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
    "score_instances",
]
