import os
import re
import shutil

import pytest

import evaluator as ev
from evaluator.output import to_html
from tests.kernel.examples import drive
from tests.kernel.test_energy import electric
from tests.street import street, task, van
from tests.support import EXAMPLES

HOSTILE = "</script><b>"


def fleet_report():
    """Thirty vans with one task each. The last task is 5 late, and it and its van have hostile ids."""
    names = [*(f"task {number}" for number in range(29)), HOSTILE]
    vans = [*(f"van {number}" for number in range(29)), '"><img src=x>']
    due = [ev.Attribute("time", 10, [ev.Window(0, 0 if name == HOSTILE else 99)]) for name in names]
    model = ev.Model(
        [ev.Task(name, HOSTILE, [window, ev.Attribute(HOSTILE, 1)]) for name, window in zip(names, due, strict=True)],
        [ev.Vehicle(van, start=ev.ShiftStop("depot")) for van in vans],
        locations=[ev.Location("depot", coordinates=(0, 0)), ev.Location(HOSTILE, coordinates=(3, 4))],
        transit_generators=[ev.TransitGenerator("time", metric="euclidean")],
    )
    return ev.Problem(model).evaluate([[name] for name in names])


@pytest.fixture
def browser(tmp_path):
    webdriver = pytest.importorskip("selenium.webdriver")
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("no Chromium with its driver")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    for flag in (*flags.split(), "window-size=1200,700", f"user-data-dir={tmp_path / 'profile'}"):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


def test_a_violation_leads_to_its_stop_and_ids_stay_text(browser, write):
    browser.get(write("report.html", to_html(fleet_report(), HOSTILE)).as_uri())
    assert browser.title == HOSTILE
    assert browser.find_elements("css selector", "script, img, td b, li a b") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0

    browser.find_element("css selector", "#violations a").click()
    row = browser.find_element("css selector", ":target")
    assert row.find_elements("tag name", "td")[1].text == HOSTILE
    note = row.find_element("xpath", "following-sibling::tr")
    assert "▲1 </script><b> starts at 5" in note.text
    assert note.rect["width"] == row.rect["width"]
    assert browser.execute_script("return scrollY") > 0
    assert 0 < browser.execute_script("return arguments[0].getBoundingClientRect().top / innerHeight", row) < 1


def test_the_page_draws_each_kind_of_time_the_load_and_the_map_and_fetches_nothing():
    page = to_html(ev.load(EXAMPLES / "two_racks.textproto").evaluate())
    drawn = set(re.findall(r'<i class="(\w+)[^"]*" style', page))
    assert drawn >= {"travel", "service", "break", "window"}
    assert "1400 / 1500" in page
    assert page.count("<polyline") == 1
    assert "//" not in page
    assert '<i class="wait" style' in to_html(ev.load(EXAMPLES / "bakery.textproto").evaluate())


@pytest.mark.parametrize(("tolerance", "marked"), [(0.001, True), (1, False)])
def test_a_load_is_marked_as_over_only_if_the_report_says_so(tolerance, marked):
    model = ev.Model([ev.Task("a", "x", [ev.Attribute("kg", 10.5)])], [ev.Vehicle("van", {"kg": 10})])
    assert ('class="load over"' in to_html(ev.Problem(model, tolerance=tolerance).evaluate([["a"]]))) == marked


def test_on_a_large_map_broken_routes_stand_out_and_their_vehicles_come_first(browser, write):
    """Of three vans on a street of a hundred houses, only the second is late."""
    tasks = [task("a", 10), task(HOSTILE, 20, window=(0, 5)), task("c", 30), task("<i>", 40)]
    explanation = street(tasks, [van("one"), van("two"), van("three")]).explain([["a"], [HOSTILE], ["c"]])
    browser.get(write("report.html", to_html(explanation)).as_uri())
    assert [each.text for each in browser.find_elements("css selector", "#vehicles .name")] == ["two ▲", "one", "three"]
    *faded, on_top = (each.value_of_css_property("stroke") for each in browser.find_elements("tag name", "polyline"))
    assert faded[0] == faded[1] != on_top

    answers = browser.find_element("id", "suggestions")
    assert answers.find_elements("css selector", "script, summary b, i") == []
    assert f"without {HOSTILE} it breaks no rule" in answers.text
    assert "three: <i> → c" not in answers.text
    answers.find_elements("tag name", "summary")[-1].click()
    assert "three: <i> → c" in answers.text


def test_nothing_fades_on_a_map_with_no_broken_route():
    assert 'faded"' not in to_html(street([task("a", 10)], [van("one")]).evaluate([["a"]]))


def test_a_battery_gets_its_curve_and_its_columns():
    """From 40 it falls to 10 and to 0, is filled, and falls to 20. Full is drawn at 8 and empty at 98."""
    report = drive(electric(), "c", "plug")
    page = to_html(report)
    assert 'd="M0 98.0L0.0 8.0L33.3 75.5L66.7 98.0V8.0L100.0 53.0V98.0Z"' in page
    assert "battery<br>least 0 / 40" in page
    assert "<th>charge</th><th>charged</th>" in page
    assert "battery<br>▲ least -20 / 40" in to_html(drive(electric(), "c"))
