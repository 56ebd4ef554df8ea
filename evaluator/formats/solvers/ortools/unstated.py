"""What a RoutingModel holds that our model does not state, so that OR-Tools is asked about it.

The reader may state less than OR-Tools demands, and never more. Where it states less, it notes a phrase. A feature that
comes to be stated in full loses its phrase here, or in the module that reads it.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from evaluator.formats.solvers.ortools.dimensions import Cumuls
from evaluator.formats.solvers.ortools.listing import Listing
from evaluator.formats.solvers.ortools.view import UNLIMITED, Indexing
from evaluator.model.errors import shown

ADDED = "constraints added with solver().Add"


def features(routing: Any) -> Iterator[str]:
    """Those that a getter shows. The model must be closed."""
    vehicles, cost = range(routing.vehicles()), routing.CostVar()
    amortized = [
        *routing.GetAmortizedLinearCostFactorOfVehicles(),
        *routing.GetAmortizedQuadraticCostFactorOfVehicles(),
    ]
    incompatible = routing.HasHardTypeIncompatibilities() or routing.HasTemporalTypeIncompatibilities()
    required = routing.HasSameVehicleTypeRequirements() or routing.HasTemporalTypeRequirements()
    for present, what in (
        (incompatible, "type incompatibilities"),
        (required, "type requirements"),
        (any(amortized), "amortized costs"),
        (routing.GetNumberOfSoftSameVehicleConstraints(), "soft same-vehicle constraints"),
        (any(map(routing.IsVehicleUsedWhenEmpty, vehicles)), "a vehicle that counts as used when empty"),
        (not routing.PreAssignment().Empty(), "locks"),
        (cost.Min() > 0 or cost.Max() < UNLIMITED, "a limit on the cost"),
    ):
        if present:
            yield what
    for name in routing.GetAllDimensionNames():
        dimension = routing.GetDimensionOrDie(name)
        for present, what in (
            (dimension.HasBreakConstraints(), "breaks"),
            (dimension.HasPickupToDeliveryLimits(), "pickup-to-delivery limits"),
            (dimension.HasQuadraticCostSoftSpanUpperBounds(), "quadratic soft span bounds"),
            (routing.GetDimensionResourceGroupIndices(dimension), "resource groups"),
        ):
            if present:
                yield f"{what} in dimension {shown(name)}"


def added(
    routing: Any, listing: Listing, dimensions: Sequence[Cumuls], pairs: dict[int, int], named: Sequence[str]
) -> Iterator[str]:
    """What only the list of constraints shows. The two that OR-Tools' guide adds for each pair are stated with it.

    Some features that are ``named`` already bring constraints of their own, which look like any other.
    """
    if not listing.is_read:
        yield "whatever was added with solver().Add, since its list of constraints cannot be read"
        return
    ties = {frozenset((f"Vehicles{pickup}", f"Vehicles{delivery}")) for pickup, delivery in pairs.items()}
    orders = {
        (f"{each.name}{pickup}", f"{each.name}{delivery}"): each.name
        for each in dimensions
        for pickup, delivery in pairs.items()
        if not each.falls and each.domains[pickup][0][0] <= each.domains[delivery][-1][1]  # as a dropped pair needs
    }
    unknown = [frozenset(each) not in ties for each in listing.equal] + [each not in orders for each in listing.ordered]
    paths = len({orders.get(each) for each in listing.ordered}) + any(map(routing.IsPickup, range(routing.Size())))
    spans = routing.vehicles() * sum(bool(each.global_span_cost) for each in dimensions)
    if listing.others or any(unknown) or listing.silent > paths + spans:
        yield "any " * any(each.source.HasBreakConstraints() for each in dimensions) + ADDED
    if listing.later:
        yield f"node precedences, or {ADDED} after closing"
    limits_fleet = routing.GetMaximumNumberOfActiveVehicles() < routing.vehicles()
    if listing.nameless > sum(each.has_span_rule for each in dimensions) + limits_fleet and not named:
        yield "energy costs, or another rule that it does not name"


def parked_vehicles(routing: Any, indexing: Indexing) -> Iterator[str]:
    by_cause: dict[str, list[int]] = {}
    for vehicle, (start, end) in enumerate(zip(indexing.starts, indexing.ends, strict=True)):
        is_own = all(routing.VehicleVar(each).Contains(vehicle) for each in (start, end))
        if not (routing.ActiveVehicleVar(vehicle).Max() and routing.VehicleRouteConsideredVar(vehicle).Max()):
            by_cause.setdefault("may not be used", []).append(vehicle)
        elif not (is_own and routing.ActiveVar(start).Max()):
            by_cause.setdefault("may not leave its start, nor stay there", []).append(vehicle)
    for cause, (first, *others) in by_cause.items():
        yield f"that vehicle {first} {cause}" + f", and likewise the vehicles {shown(others)}" * bool(others)
