"""Models in tables, worked out by hand. The yard is at 0, A at 10 and B at 30, in minutes and in kilometres."""

import io
import json

import pytest

import evaluator as ev
from tests.support import EXAMPLES, kinds, refusal

MINUTES = b"minutes,Yard,A,B\nYard,0,10,30\nA,10,0,20\nB,30,20,0\n"
KILOMETRES = MINUTES.replace(b"minutes", b"km")
AB, BA = [["A", "B"]], [["B", "A"]]


def load(orders="Service (min)|5|5", vehicles="Shift start|08:00", **options):
    """Each argument has further columns, with "|" between the header and each row."""
    own = zip(("Order ID", "A", "B"), orders.split("|"), strict=True)
    fleet = zip(("Vehicle,Depot", "Van,Yard", "Lorry,Yard"), vehicles.split("|"), strict=False)
    tables = ["".join(f"{first},{rest}\n" for first, rest in rows).encode() for rows in (own, fleet)]
    return ev.load(tables[0], vehicles=tables[1], **{"matrices": {"*": MINUTES}, **options})


def broken(plan, *tables, **options):
    return kinds(load(*tables, **options).evaluate(plan))


@pytest.mark.parametrize(
    ("orders", "kind"),
    [
        ("Window|08:00-08:15|", "window_late"),
        ("Latest start|8:15am|", "window_late"),
        ("TimeWindowStart1,TimeWindowEnd1,TimeWindowStart2,TimeWindowEnd2|07:00,07:30,08:05,08:15|,,,", "window_late"),
        ("Zeitfenster|06:00-07:00; 08:00-08:15|", "window_late"),
        ("First/Last|first|", "first_on_trip"),
        ("First/Last||last", "last_on_trip"),
        ("Never directly after|B|", "predecessor"),
        ("Precedes|B|", "sequence"),
        ("Shipment,Order type|S,pickup|S,delivery", "dropoff_before_pickup"),
    ],
)
def test_a_column_that_wants_a_before_b(orders, kind):
    assert [broken(plan, orders) for plan in (AB, BA)] == [[], [kind]]


@pytest.mark.parametrize(
    ("header", "met", "unmet", "kind"),
    [
        ("Shift", "08:00-09:10", "08:00-09:09", "window_late"),
        ("Shift", "23:30-00:40", "23:30-00:39", "window_late"),
        ("Max duration (min)", "70", "69", "max_duration"),
        ("Max driving time (h)", "1", "0.99", "max_travel_time"),
        ("Max km", "60", "59", "max_distance"),
        ("Max orders", "2", "1", "max_tasks"),
        ("Shift,Break start,Break end", "08:00-09:40,08:20,08:50", "08:00-09:39,08:20,08:50", "window_late"),
    ],
)
def test_a_vehicles_limit(header, met, unmet, kind):
    options = {"matrices": {"time": MINUTES, "distance": KILOMETRES}, "assume": {"windows": "start"}}
    assert broken(AB, "Service (min)|5|5", f"{header}|{met}", **options) == []
    assert len(found := broken(AB, "Service (min)|5|5", f"{header}|{unmet}", **options)) == 1
    assert found == [kind] or "Break" in header


def test_loads_are_converted_to_their_capacitys_unit():
    assert [broken(AB, "Weight (kg)|400|600", f"Capacity (t)|{most}") for most in (1, 0.9)] == [[], ["over_capacity"]]


def test_a_collection_rides_to_the_end():
    orders = "Pallets,Order type|2,D|2,P"
    assert [broken(plan, orders, "Max pallets|3") for plan in (AB, BA)] == [[], ["over_capacity"]]


@pytest.mark.parametrize(
    ("orders", "vehicles"),
    [
        ("Skills|tail lift|", "Skills|cooled|cooled; Tail-Lift"),
        ("Needs crane|yes|no", "Has crane|no|yes"),
        ("Required vehicle|Lorry|", "Shift start|08:00|08:00"),
        ("Excluded vehicles|Van|", "Shift start|08:00|08:00"),
    ],
)
def test_only_the_lorry_may_serve_a(orders, vehicles):
    assert [broken({name: AB[0]}, orders, vehicles) for name in ("Lorry", "Van")] == [[], ["vehicle_not_allowed"]]


def test_a_service_time_that_differs_for_one_vehicle():
    tables = "Service (min),Service for Lorry (min)|5,15|5,", "Cost per hour|60|60"
    assert [load(*tables).evaluate({name: AB[0]}).objective for name in ("Van", "Lorry")] == [70, 80]


def test_costs_counts_and_penalties():
    matrices = {"time": MINUTES, "distance": KILOMETRES}
    problem = load("Penalty||7", "Count,Fixed cost,Cost per km|2,100,0.5", matrices=matrices)
    assert problem.vehicle_ids == ("Van 1", "Van 2")
    assert problem.evaluate({"Van 2": ["A"]}).objective == 100 + 10 + 7
    assert kinds(problem.evaluate({"Van 2": ["B"]})) == ["missing_task"]


@pytest.mark.parametrize(
    ("orders", "vehicles", "flag", "options"),
    [
        ("Duration|5|5", "Shift start|08:00", "--duration-unit", {"duration_unit": "minutes"}),
        ("Load|1|1", "Max kg,Max pallets|9,9", "--column", {"columns": {"orders.load.pallets": "Load"}}),
        ("Latest start|900|930", "Shift start|08:00", "--assume times=", {"assume": {"times": "hhmm"}}),
        (
            "Date|03/04/2030|04/04/2030",
            "Shift start|08:00",
            "--assume dates=",
            {"assume": {"dates": "day-first", "day": "all"}},
        ),
        ("Shipment,Quantity|S,-1|S,1", "Capacity|5", "--assume pickups=", {"assume": {"pickups": "negative"}}),
    ],
)
def test_a_trap_is_refused_with_the_flag_that_settles_it(orders, vehicles, flag, options):
    assert flag in refusal(load, orders, vehicles)
    assert broken(AB, orders, vehicles, **options) == []


def test_a_doubt_is_refused_only_where_it_changes_the_verdict():
    orders = "Service (min),Window|5,08:00-08:12|5,"
    assert "--assume windows=start or --assume windows=end" in refusal(broken, AB, orders)
    assert broken(BA, orders) == ["window_late"]
    assert [broken(AB, orders, assume={"windows": each}) for each in ("start", "end")] == [[], ["window_late"]]


def test_every_faulty_cell_is_named_at_once():
    message = refusal(load, "Service (min),Latest start|5,25:99|soon,09:00")
    assert all(words in message for words in ("'25:99'", "'soon'", "'Latest start'", "'Service (min)'"))


def test_the_reading_names_each_column_and_doubts_an_unknown_one():
    problem = load("Service (h),Zone,Phone|1,north,555|1,south,556")
    text = "\n".join(problem.reading)
    assert "service, in hours" in text
    assert "passed over: 'Zone', 'Phone'" in text
    assert [each for each in problem.warnings if "Phone" in each or "'Zone' is passed over" not in each] == []
    assert problem.warnings


def test_places_with_no_travel_are_refused():
    assert "there is no travel" in refusal(load, matrices=None)
    assert "latitude" in refusal(load, "Lat,Lon|120,30|30,30", matrices=None).lower()


def test_dataframes():
    pandas = pytest.importorskip("pandas")
    orders = pandas.DataFrame({"Order": ["A", "B"], "Pallets": [2.0, None]})
    vehicles = pandas.DataFrame({"Vehicle": ["Van"], "Depot": ["Yard"], "Max pallets": [1]})
    matrix = pandas.read_csv(io.BytesIO(MINUTES), index_col=0)
    problem = ev.load(orders, vehicles=vehicles, matrices={"*": matrix}, duration_unit="minutes")
    assert kinds(problem.evaluate(AB)) == ["over_capacity"]


def test_a_saved_mapping_serves_the_next_export(run, write):
    write("orders.csv", "Order,Dwell\nA,5\nB,5\n")
    write("vehicles.csv", "Vehicle,Depot,Most\nVan,Yard,69\n")
    write("minutes.csv", MINUTES)
    write("plan.json", json.dumps(AB))
    tables = "--vehicles", "vehicles.csv", "--matrix", "minutes.csv"
    flags = "--duration-unit", "minutes", "--column", "vehicles.max_duration=Most"
    assert run("validate", "orders.csv", *tables, *flags, "--save-mapping", "evaluator-mapping.json").returncode == 0
    assert "[max_duration]" in run("check", "orders.csv", "plan.json", *tables).stdout
    assert "needs a newer release" in refusal(load, mapping={"version": 2})


def test_the_template_checks_as_it_is_and_converts_to_the_same_verdicts(run, write, tmp_path):
    late = write("late.json", '{"Van 1": ["Clinic", "Bakery", "School"], "Lorry": ["Foundry", "Workshop"]}')
    planned = {"Van 1": ["Bakery", "Clinic", "Kiosk", "School"], "Lorry": ["Foundry", "Workshop"]}
    assert run("template", "day.xlsx").returncode == run("convert", "day.xlsx", "day.json").returncode == 0
    assert ev.load(tmp_path / "day.xlsx").model == ev.load(EXAMPLES / "day.xlsx").model
    for plan, expected in ((planned, []), (late, ["first_on_trip"])):
        ours, converted = (ev.load(tmp_path / name).evaluate(plan) for name in ("day.xlsx", "day.json"))
        assert kinds(ours) == kinds(converted) == expected
        assert ours.objective == pytest.approx(converted.objective)


@pytest.mark.parametrize("orders", ["Window|08:00-09:00|", "Pallets,Window|2,08:00-09:00|2,"])
def test_a_bare_row_that_names_a_place_is_an_order(orders):
    assert broken([["A"]], orders, "Max pallets|9") == ["missing_task"]


def test_a_heading_among_the_orders_is_warned_of():
    orders = b"Order,Service (min)\nA,5\nAfternoon,\nB,5\n"
    problem = ev.load(orders, vehicles=b"Vehicle,Depot\nVan,Yard\n", matrices={"*": MINUTES})
    assert problem.task_ids == ("A", "B")
    assert "'Afternoon'" in problem.warnings[0]


def test_an_unknown_column_of_the_vehicles_is_passed_over():
    assert broken(AB, "Service (min)|5|5", "Notes,Colour|new tyres,red") == []


def test_the_hours_of_a_place_hold_for_its_orders():
    depots = b"Location,Opens,Closes\nYard,06:00,20:00\nA,14:00,16:00\n"
    found = [broken(AB, "Service (min)|5|5", f"Shift|08:00-{end}", depots=depots) for end in ("15:30", "12:00")]
    assert found == [[], ["window_late"]]


def test_a_load_cannot_differ_for_some_vehicles():
    orders = b"Order,Applies to,Pallets\nA,,1\nA,Van,9\nB,,1\n"
    message = refusal(ev.load, orders, vehicles=b"Vehicle,Depot,Max pallets\nVan,Yard,5\n", matrices={"*": MINUTES})
    assert "line 3, under 'Pallets': only a service time and windows can differ" in message


@pytest.mark.parametrize(("header", "expected"), [("Visit required", []), ("Call required", ["missing_task"])])
def test_only_the_order_itself_can_be_not_required(header, expected):
    assert broken([["A"]], f"{header}|yes|no") == expected


def test_an_order_is_served_on_its_date():
    tables = "Date|2030-05-17|2030-05-17", "Shift,Date|08:00-18:00,2030-05-17|08:00-18:00,2030-05-18"
    assert [set(broken({name: AB[0]}, *tables)) for name in ("Van", "Lorry")] == [set(), {"window_late"}]


def test_each_vehicle_may_say_whether_it_returns():
    problem = load("Service (min)|5|5", "Return to depot|yes|no")
    assert [problem.evaluate({name: AB[0]}).objective for name in ("Van", "Lorry")] == [60, 30]


def test_a_flag_outranks_the_mapping_for_its_column():
    mapping = {"version": 1, "columns": {"orders.window_end": "Booked"}}
    assert broken(BA, "Booked|08:15|", mapping=mapping) == ["window_late"]
    assert broken(BA, "Booked|08:15|", mapping=mapping, columns={"orders.ignore": "Booked"}) == []
