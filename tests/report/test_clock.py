import re
from datetime import timedelta, timezone

import pytest

import evaluator as ev
from evaluator.output import timetable_csv, to_html, to_text
from tests.street import street, task, van
from tests.support import refusal

NOON = 1_719_835_200  # 2024-07-01 12:00 UTC
FALL_BACK = 1_729_990_800  # 2024-10-27 01:00 UTC, when the clocks of Paris go from 03:00 to 02:00


def late(opens, window, unit="minutes", clock=True):
    """The van leaves as its shift opens, and is 30 away."""
    return street([task("a", 30, window=window)], [van("van", opens=opens)], unit).evaluate([["a"]], clock=clock)


@pytest.mark.parametrize(
    ("opens", "window", "unit", "start", "closed"),
    [
        (471, (390, 420), "minutes", "08:21", "06:30-07:00"),
        (471.5, (390, 420), "minutes", "08:21:30", "06:30-07:00"),
        (1600, (1500, 1560), "minutes", "day 2 03:10", "day 2 01:00-02:00"),
        (1600, (1380, 1440), "minutes", "day 2 03:10", "23:00 to day 2 00:00"),
        (86_369.6, (0, 60), "seconds", "day 2 00:00", "00:00-00:01"),
        (20, (8.5, 9), "hours", "day 3 02:00", "08:30-09:00"),
        (NOON, (NOON - 3600, NOON), "seconds", "2024-07-01 12:00:30 UTC", "11:00-12:00"),
        (
            NOON / 60,
            (NOON / 60 - 1440, NOON / 60 - 1380),
            "minutes",
            "2024-07-01 12:30 UTC",
            "2024-06-30 12:00-13:00",
        ),
    ],
)
def test_a_message_gives_times_of_day_and_any_later_day_or_date(opens, window, unit, start, closed):
    message = late(opens, window, unit).violations[0].message
    assert re.fullmatch(f"a starts at {start}, [0-9.]+ {unit} .*after its window {closed} closes", message), message


@pytest.mark.parametrize(
    ("opens", "unit", "clock", "delay"),
    [
        (5770, "seconds", True, "5800 seconds (1 h 36 min 40 s)"),
        (5770, "seconds", False, "5800 seconds"),
        (29, "seconds", True, "59 seconds"),
        (51, "minutes", True, "81 minutes"),
        (0.25, "hours", True, "30.25 hours (30 h 15 min)"),
        (1, "hours", True, "31 hours"),
    ],
)
def test_a_delay_that_is_hard_to_read_is_also_given_as_a_clock_counts_it(opens, unit, clock, delay):
    assert f", {delay} after" in late(opens, (0, 0), unit, clock).violations[0].message


def test_a_unit_is_singular_where_the_figure_is_written_as_one():
    assert ", 1 hour after" in late(0, (0, 29 + 1e-9), "hours").violations[0].message


def test_a_crossed_window_is_given_in_clock_times():
    stop = ev.Task("a", "1", [ev.Attribute("time", windows=[ev.Window(540, 480, crossed=True)])])
    message = street([stop], [van("van")]).evaluate([["a"]], clock=True).violations[0].message
    assert message.endswith("no timing can be both no earlier than 09:00 and no later than 08:00")


def test_no_tick_runs_into_the_column_beside_the_timeline():
    """The van is out for 4.5 hours, and the clocks go back after 4, at 89 % of the width."""
    problem = street([task("a", 0, 16_200)], [van("van", opens=FALL_BACK - 14_400)], "seconds")
    page = to_html(problem.evaluate([["a"]], clock="Europe/Paris"))
    ticks = re.findall(r'<b style="left:[0-9.]+%">(.*?)</b>', page)
    assert ticks == ["2024-10-26 23:00 CEST", "2024-10-27 00:00", "01:00", "02:00"]


@pytest.mark.parametrize(
    ("zone", "start"),
    [("Asia/Tokyo", "2024-07-01 21:00:30 JST"), (timezone(timedelta(hours=-13)), "2024-06-30 23:00:30 UTC-13:00")],
)
def test_unix_times_are_given_in_a_zone(zone, start):
    assert late(NOON, (NOON, NOON), "seconds", zone).violations[0].message.startswith(f"a starts at {start},")


def test_the_hour_that_comes_twice_is_told_apart():
    report = late(FALL_BACK, (FALL_BACK - 1800, FALL_BACK - 60), "seconds", "Europe/Paris")
    assert report.violations[0].message == (
        "a starts at 2024-10-27 02:00:30 CET, 90 seconds (1 min 30 s) "
        "after its window 2024-10-27 02:30-02:59 CEST closes"
    )


def test_a_far_closing_does_not_make_times_dates():
    report = street([task("a", 30, window=(60, 1e30))], [van("van", closes=2**32)]).evaluate([["a"]], clock=True)
    assert re.search(r"a +30 +01:00 +01:00 +01:00 +01:00-1e\+30", to_text(report, timetable=True))


def test_text_and_page_show_the_clock_and_data_keeps_numbers():
    report, plain = late(471, (390, 420)), late(471, (390, 420), clock=False)
    assert report.violations[0].cause == "van's shift opens at 07:51; then come 30 minutes of travel"
    assert re.search(r"a +30 +08:21 +08:21 +08:21 +06:30-07:00 +81", to_text(report, timetable=True))
    assert re.findall(r'<b style="[^"]*">(.*?)</b>', to_html(report))[:3] == ["07:00", "07:15", "07:30"]
    assert 'title="a: 08:21 to 08:21"' in to_html(report)
    assert report.to_dict()["routes"] == plain.to_dict()["routes"]
    assert (report.violations[0].value, timetable_csv(report)) == (81, timetable_csv(plain))


def test_a_timetable_of_unix_times_gives_its_date_once_and_ticks_on_local_hours():
    shift = van("van", opens=NOON)
    report = street([task("a", 30, 6 * 3600)], [shift], "seconds").evaluate([["a"]], clock="Asia/Kolkata")
    assert to_text(report, timetable=True).count("2024-07-01") == 1
    assert re.findall(r'<b style="[^"]*">(.*?)</b>', to_html(report)) == ["2024-07-01 18:00 IST", "20:00", "22:00"]


def test_false_claims_and_explanations_follow_the_clock():
    problem = street([task("a", 30), task("b", 90, window=(480, 500))], [van("van", opens=480)])
    stated = [ev.StatedStop(), ev.StatedStop(490), ev.StatedStop()]
    explanation = problem.explain(ev.Schedule([ev.Route("van", ["a"], stated=stated)]), clock=True)
    assert "stated to start at 08:10, which is impossible: the vehicle cannot be there before 08:30" in str(explanation)
    assert "b starts at 09:30, 70 minutes after its window 08:00-08:20 closes" in str(explanation)


def test_a_clock_or_zone_that_cannot_apply_is_named():
    unitless = late(471, (390, 420), None)
    assert unitless.warnings == ["--clock is not used: the model's time has no unit"]
    assert unitless.violations[0].message.startswith("a starts at 501,")
    assert late(471, (390, 420), clock="Asia/Tokyo").warnings[0].startswith("--time-zone is not used")


@pytest.mark.parametrize(
    ("clock", "words"),
    [
        ("Europe/Pariss", "the nearest known is 'Europe/Paris'"),
        ("", "is unknown"),
        ("Europe", "is unknown"),
        (2, "found 2"),
    ],
)
def test_an_unknown_zone_is_refused(clock, words):
    assert words in refusal(late, 0, (0, 1), clock=clock)
