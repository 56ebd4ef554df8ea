"""The client library's messages, and its descriptors as the list of every field."""

import pytest

import evaluator as ev
from evaluator.formats.reading.json_data import folded
from evaluator.formats.solvers.google.message import Message
from tests.formats.solvers.google.requests import request
from tests.support import EXAMPLES

api = pytest.importorskip("google.maps.routeoptimization_v1")

# Nothing within these bears on a verdict.
PASSED_OVER = {
    "OptimizeToursRequest": "parent timeout solvingMode searchMode injectedFirstSolutionRoutes refreshDetailsRoutes "
    "considerRoadTraffic populatePolylines populateTransitionPolylines allowLargeDeadlineDespiteInterruptionRisk "
    "maxValidationErrors label",
    "Shipment": "displayName",
    "Vehicle": "displayName",
    "VisitRequest": "label avoidUTurns",
    "ShipmentRoute": "transitions hasTrafficInfeasibilities routePolyline breaks metrics vehicleFullness routeCosts "
    "routeTotalCost",
    "Visit": "loadDemands detour visitLabel injectedSolutionLocationToken",
    "SkippedShipment": "penaltyCost estimatedIncompatibleVehicleRatio reasons",
}
WARNED_OF = {"objectives"}


def test_messages_are_read_as_their_json_is():
    sent = api.OptimizeToursRequest.from_json((EXAMPLES / "google" / "request.json").read_text())
    answered = api.OptimizeToursResponse.from_json((EXAMPLES / "google" / "response.json").read_text())
    for model in (sent, sent.model, type(sent).pb(sent), type(sent).to_dict(sent), type(sent).to_json(sent).encode()):
        for response in (answered, type(answered).pb(answered), type(answered).to_dict(answered)):
            report = ev.load(model, timing="stated").evaluate(response, verify_claims=True)
            assert (report.feasible, report.objective) == (True, pytest.approx(174.3))
    assert not ev.load(sent, matrices={"*": answered}).evaluate([["bakery", "clinic", "school"]]).estimated


def filled(descriptor, place, wanted):
    """A message with every field. ``wanted`` gains the place of each that must be read."""
    if descriptor.full_name.startswith("google.protobuf."):
        return {"seconds": 1}
    message = {}
    for field in descriptor.fields:
        name, kind, inner = field.json_name.rstrip("_"), field.message_type, wanted
        own = f"{place}.{name}".lstrip(".")
        if name in PASSED_OVER.get(descriptor.name, "").split():
            inner = set()
        inner.add(own)
        if kind and kind.GetOptions().map_entry:
            value = kind.fields_by_name["value"].message_type
            message[name] = {"key": filled(value, f"{own}.key", inner) if value else 1}
            continue
        is_list, inner = field.is_repeated, set() if name in WARNED_OF else inner
        scalars = {field.TYPE_STRING: "text", field.TYPE_BOOL: True}
        value = filled(kind, own + "[0]" * is_list, inner) if kind else scalars.get(field.type, 1)
        message[name] = [value] if is_list else value
    return message


def test_every_field_of_a_request_is_used_or_passed_over_on_purpose(monkeypatch):
    wanted, asked, raw = set(), set(), Message.raw
    data = filled(api.OptimizeToursRequest.pb().DESCRIPTOR, "", wanted)
    data["model"]["shipments"][0]["ignore"] = data["interpretInjectedSolutionsUsingLabels"] = False
    data["injectedSolutionConstraint"]["routes"][0].update(vehicleIndex=0)
    data["injectedSolutionConstraint"]["routes"][0]["visits"][0].update(shipmentIndex=0, visitRequestIndex=0)
    monkeypatch.setattr(Message, "raw", lambda self, name: asked.add(folded(self.at(name))) or raw(self, name))
    with pytest.raises(ev.InputError) as caught:  # many of the fields contradict each other
        ev.load(data)
    assert len(wanted) > 200
    assert sorted(each for each in wanted if folded(each) not in asked) == []
    assert [each for each in caught.value.problems if "unknown field" in each] == []


def test_a_field_that_the_library_lacks_is_refused_by_name():
    with pytest.raises(ev.InputError, match=r"model\.tollBudget: unknown field"):
        ev.load(request(tollBudget=3))
