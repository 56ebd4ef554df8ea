"""Which way a grid's legs lead. From the side to the top, a to b takes 90; turned, it takes 30."""

import pytest

from tests.formats.sheets.books import xlsx
from tests.formats.sheets.test_matrix_tables import judged
from tests.support import refusal, starts


def grid(over="", beside="", corner="", title=""):
    return f"{title}\n,,{over},\n,{corner},a,b\n{beside},a,0,90\n,b,30,0\n"


def reading(text, **options):
    """The first leg, and whether the other way is judged too."""
    report = judged(text.encode() if isinstance(text, str) else text, **options)
    return starts(report)[1], any("with legs the other way" in each for each in report.warnings)


@pytest.mark.parametrize(
    ("text", "leg"),
    [
        (grid(), 90),
        (grid("To", "From"), 90),
        (grid("From", "To"), 30),
        (grid("FROM:"), 30),
        (grid(beside="Destinations"), 30),
        (grid("Origin location", corner="Destination"), 30),
        (grid("To", corner="From"), 90),
        (grid(beside="From", corner="To"), 90),
        (grid(beside="To", corner="From"), 30),
        (grid("Van", "Naar"), 30),
        (grid("From \u2193", "To \u2192"), 30),
        (grid("Von", "Kohde"), 30),
        (grid("Drive times"), 90),
        (grid(title="Travel from the depot to each shop", corner="Site/ID"), 90),
        (grid(title="Bakery / North"), 90),
        (grid(corner="From"), 90),
        (grid(corner="Standort"), 90),
        (grid(corner="From / To"), 90),
        (grid(corner="To \\ From"), 30),
        (grid(corner="From \u2192 / To \u2193"), 30),
        (grid(corner="To \u2192 / From \u2193"), 90),
        (grid(corner="From \u2192 To"), 90),
        (grid(title="Rows are destinations,columns are origins"), 30),
        (grid() + "From the column to the row\n", 30),
        (grid(title="From origin (row) to destination (column)"), 90),
        ("From,To,\n,a,b\na,0,90\nb,30,0\n", 90),
        ("To,From,From\n,a,b\na,0,90\nb,30,0\n", 30),
        ("from,a,b\nto,,\na,0,90\nb,30,0\n", 30),
        (",,From,From\n,,a,b\nTo,a,0,90\nTo,b,30,0\n", 30),
        (",,a,b\nT,a,0,90\nO,b,30,0\n", 30),
        (",,Mill,Dairy\n,,a,b\nMill,a,0,90\nDairy,b,30,0\n", 90),
        ("to,kutoka,min\nb,a,90\na,b,30\n", 90),
        ("stop 1,stop 2,min\na,b,90\nb,a,30\n", 90),
    ],
)
def test_banners_that_can_be_read(text, leg):
    assert reading(text) == (leg, False)


@pytest.mark.parametrize(
    "text",
    [
        grid("Lähtö", "Kohde"),
        grid("出発地"),
        grid(beside="Dokąd"),
        grid("Van"),
        grid("Minutes from"),
        grid("From", "From"),
        grid(corner="To"),
        grid(corner="To/From"),
        grid(corner="Mihin \\ Mistä"),
        grid(title="From"),
        grid(title="Each row gives the times to one shop from all others"),
        "mihin,mistä,min\na,b,90\nb,a,30\n",
    ],
)
def test_banners_that_cannot_are_a_doubt(text):
    assert reading(text) == (90, True)
    assert reading(text.replace("30", "90")) == (90, False)


@pytest.mark.parametrize(
    ("columns", "leg"),
    [
        ({"from": "Lähtö"}, 30),
        ({"to": "Lähtö"}, 90),
        ({"to": "kohde"}, 30),
        ({"from": "rows"}, 90),
        ({"from": "columns"}, 30),
    ],
)
def test_a_flag_settles_it(columns, leg):
    assert reading(grid("Lähtö", "Kohde"), columns=columns) == (leg, False)


def test_a_flag_that_names_no_side_or_one_side_twice():
    assert reading(grid("Lähtö"), columns={"from": "other"}) == (90, True)
    assert "are not used here" in " ".join(judged(grid().encode(), columns={"from": "other"}).warnings)
    assert "name the same side" in refusal(judged, grid().encode(), columns={"from": "rows", "to": "rows"})


def test_a_merged_banner():
    rows = [["", "", "From"], ["", "", "a", "b"], ["To", "a", 0, 90], ["", "b", 30, 0]]
    assert reading(xlsx({"Travel": rows}, merges=[(0, 2, 3)])) == (30, False)


@pytest.mark.parametrize("side", ["from", "to"])
def test_a_pivot_names_its_axes(side):
    legs = pytest.importorskip("pandas").DataFrame({"from": ["a", "b"], "to": ["b", "a"], "min": [90, 30]})
    assert reading(legs.pivot(index=side, columns="to" if side == "from" else "from", values="min")) == (90, False)
