"""Paths, and the small model that most tests outside the kernel's use."""

import sysconfig
from pathlib import Path

import pytest

import evaluator

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
COMMAND = str(Path(sysconfig.get_path("scripts")) / "evaluator")

GOOD = {"van": ["load", "café", "007"]}
LATE = {"van": ["load", "007", "café"]}
SHORT = {"van": ["load", "café"]}  # 20 minutes at 2, 100 fixed, and the parcel's penalty of 70, is 210


def errands():
    """One van and three tasks, as IVR JSON. Every leg takes 10 minutes, except depot to shop, which takes 20.

    The van leaves at 480 and loads until 485. GOOD reaches the café at 495, stays until 510, starts 007 at 520 and is
    back at 535: 30 minutes of travel at 2, plus 100 fixed, is 160. LATE reaches the shop at 505, leaves it at 510 and
    starts the café at 520, 20 late, and is back at 545: 40 minutes of travel, so 180.
    """

    def task(name, place, minutes, kg, windows=()):
        time = {"dimensionId": "time", "quantity": minutes, "windows": list(windows)}
        return {"taskId": name, "locationId": place, "attributes": [time, {"dimensionId": "kg", "quantity": kg}]}

    places = ["depot", "café", "shop"]
    legs = [
        {"fromId": a, "toId": b, "value": 20 if (a, b) == ("depot", "shop") else 10}
        for a in places
        for b in places
        if a != b
    ]
    leaves = [{"dimensionId": "time", "windows": [{"start": 480, "end": 480}]}]
    return {
        "dimensions": {
            "timeConfig": {"id": "time", "measurementUnit": "MINUTES", "slackMax": 30},
            "capacityDimensions": [{"id": "kg", "units": "kg"}],
        },
        "locations": [{"id": place} for place in places],
        "jobs": [
            {
                "id": "beans",
                "penalty": 1000,
                "pickupTask": task("load", "depot", 5, 0.1),
                "dropoffTask": task("café", "café", 15, -0.1, [{"start": 480, "end": 500}]),
            },
            {"id": "parcel", "penalty": 70, "pickupTask": task("007", "shop", 5, 2)},
        ],
        "vehicles": [
            {
                "id": "van",
                "classId": "small",
                "costClassId": "cheap",
                "shift": {
                    "shiftStart": {"locationId": "depot", "attributes": leaves},
                    "shiftEnd": {"locationId": "depot"},
                },
                "capacities": [{"dimensionId": "kg", "capacity": 10}],
            }
        ],
        "vehicleClasses": [{"id": "small", "attributes": [{"dimensionId": "time", "transitGeneratorId": "roads"}]}],
        "vehicleCostClasses": [
            {"id": "cheap", "fixedCost": 100, "attributes": [{"dimensionId": "time", "transitCostCoef": 2}]}
        ],
        "transitGenerators": [{"id": "roads", "transitSet": {"transits": legs}}],
    }


def errands_request(routes=GOOD):
    sequences = [{"vehicleId": vehicle, "taskId": tasks} for vehicle, tasks in routes.items()]
    return {"model": errands(), "routes": sequences, "solveType": "Evaluate"}


def refusal(call, *arguments, **options):
    """The message of the InputError that a call must raise."""
    with pytest.raises(evaluator.InputError) as caught:
        call(*arguments, **options)
    return str(caught.value)


def starts(report, dimension="time"):
    return [stop.dimensions[dimension].start for stop in report.routes[0].stops]


def kinds(report):
    return [violation.kind for violation in report.violations]
