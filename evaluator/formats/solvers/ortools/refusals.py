"""The parts of a RoutingModel that can be seen to exist, and that we cannot check."""

from collections.abc import Iterator
from typing import Any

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
