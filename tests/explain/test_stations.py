"""Where stations would mend a route, and suggestions under a shared stock."""

import evaluator as ev
from tests.kernel.examples import minutes, task
from tests.kernel.test_end_loads_and_stocks import stocked
from tests.kernel.test_energy import electric


def test_one_station_goes_where_it_costs_no_window():
    """Charging on the way out would start c at 40."""
    explanation = ev.Problem(electric(task("c", "c", minutes(None, (0, 30))), charge_time=0.5)).explain([["c"]])
    assert explanation.broken[0].stations.routes == {"van": ["c", "plug"]}
    assert "with station plug after c it breaks no rule; the cost stays the same" in str(explanation)


def test_several_are_added_where_one_is_not_enough():
    """A range of 20 reaches the station, then c and back to it, and then home."""
    stations = ev.Problem(electric(capacity=20)).explain([["c"]]).broken[0].stations
    assert stations.routes == {"van": ["plug", "c", "plug"]}
    assert stations.message.startswith("with station plug first and station plug after c it breaks no rule")


def test_none_is_offered_that_is_out_of_reach_or_may_not_be_used():
    once = task("plug", "b", once_per_route=True)
    for model in (electric(capacity=19), electric(vehicle={"station_ids": []}), electric(capacity=20, station=once)):
        assert ev.Problem(model).explain([["c"]]).broken[0].stations is None


def test_a_station_that_is_used_once_too_often_is_a_stray():
    problem = ev.Problem(electric(station=task("plug", "b", once_per_route=True)))
    (route,) = problem.explain([["plug", "c", "plug"]]).broken
    assert (route.strays, route.without, route.routes) == (["plug"], [], {"van": ["plug", "c"]})


def test_a_job_that_a_station_might_make_room_for_is_not_called_hopeless_in_silence():
    explanation = ev.Problem(electric()).explain([[]])
    assert explanation.left_out[0].reasons[0].kinds == ["out_of_charge"]
    assert explanation.warnings[0].startswith("no station is added to make room for a job")


def test_no_suggestion_overdraws_a_stock():
    """After the bay, c would make 9 of 8. Before it, c is loaded at the shift start."""
    problem = stocked(8)
    best = problem.explain([["a", "bay", "b"]]).left_out[0].best
    assert problem.evaluate({"van": ["a", "bay", "b"]} | best.routes).feasible
