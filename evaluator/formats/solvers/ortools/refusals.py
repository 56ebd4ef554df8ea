"""The parts of a RoutingModel that can be seen to exist, and that we cannot check."""

from collections.abc import Iterator, Sequence
from typing import Any

from evaluator.formats.solvers.ortools.dimensions import Cumuls
from evaluator.formats.solvers.ortools.jobs import Allowed
from evaluator.formats.solvers.ortools.view import Indexing
from evaluator.model.errors import shown

UNSEEN = (
    "what was added to the OR-Tools model with solver().Add cannot be seen, and is not checked; "
    "nor can node precedences and energy costs"
)


def unchecked_parts(routing: Any) -> Iterator[str]:
    """Each by the call that adds it. The model must be closed."""
    vehicles = range(routing.vehicles())
    amortized = [
        *routing.GetAmortizedLinearCostFactorOfVehicles(),
        *routing.GetAmortizedQuadraticCostFactorOfVehicles(),
    ]
    incompatible = routing.HasHardTypeIncompatibilities() or routing.HasTemporalTypeIncompatibilities()
    required = routing.HasSameVehicleTypeRequirements() or routing.HasTemporalTypeRequirements()
    for present, what in (
        (incompatible, "type incompatibilities (AddHardTypeIncompatibility, AddTemporalTypeIncompatibility)"),
        (required, "type requirements (AddSameVehicleRequiredTypeAlternatives and the like)"),
        (any(amortized), "amortized costs (SetAmortizedCostFactorsOfVehicle)"),
        (routing.GetNumberOfSoftSameVehicleConstraints(), "AddSoftSameVehicleConstraint"),
        (routing.GetMaximumNumberOfActiveVehicles() < len(vehicles), "SetMaximumNumberOfActiveVehicles"),
        (any(map(routing.IsVehicleUsedWhenEmpty, vehicles)), "SetVehicleUsedWhenEmpty"),
    ):
        if present:
            yield f"{what} cannot be checked"
    for name in routing.GetAllDimensionNames():
        dimension = routing.GetDimensionOrDie(name)
        for present, what in (
            (dimension.HasBreakConstraints(), "breaks (SetBreakIntervalsOfVehicle)"),
            (dimension.HasPickupToDeliveryLimits(), "pickup-to-delivery limits"),
            (dimension.HasQuadraticCostSoftSpanUpperBounds(), "quadratic soft span bounds"),
            (dimension.base_dimension() is not None, "transits that depend on another dimension"),
            (routing.GetDimensionResourceGroupIndices(dimension), "resource groups"),
        ):
            if present:
                yield f"dimension {shown(name)}: {what} cannot be checked"


def forced_uses(routing: Any, indexing: Indexing, allowed: Allowed, dimensions: Sequence[Cumuls]) -> Iterator[str]:
    """We never fault an unused vehicle, so one that must be used needs a required node that no other may serve."""
    required = [
        index for index in indexing.tasks if index in allowed.required or not routing.GetDisjunctionIndices(index)
    ]
    used = {vehicle for index in required if len(allowed.vehicles[index]) == 1 for vehicle in allowed.vehicles[index]}
    by_cause: dict[str, list[int]] = {}
    for vehicle, (start, end) in enumerate(zip(indexing.starts, indexing.ends, strict=True)):
        causes = ["the NextVar of its start"] * (end in allowed.barred[start])
        causes += [f"dimension {shown(each.name)}" for each in dimensions if not each.allows_idling(vehicle)]
        if causes and vehicle not in used:
            by_cause.setdefault(causes[0], []).append(vehicle)
    for cause, (first, *others) in by_cause.items():
        yield (
            f"that vehicle {first} must be used cannot be checked: {cause} does not let it go from its start "
            "straight to its end" + f", and likewise for the vehicles {shown(others)}" * bool(others)
        )
