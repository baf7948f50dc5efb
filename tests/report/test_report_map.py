"""The picture of the network: its layouts, and moving about in it."""

import math

import pytest
from report_support import (
    PHONE,
    TOWN,
    node,
    painted,
    positions,
    random_rows,
    read_rows,
    settle,
    write_rows,
)

pytestmark = pytest.mark.browser
HOME = next(row for row in read_rows(TOWN) if row["kind"] == "home")


def reach(page):
    """The distance on the screen between two fixed nodes of the example."""
    places = positions(page)
    return math.dist(places["Exchange"], places["High Street pole 9"])


def test_wheel_buttons_keys_and_dragging(open_report):
    page, _ = open_report("ratio", TOWN)
    whole, start = reach(page), positions(page)["Exchange"]
    page.mouse.move(*start)
    page.mouse.wheel(0, -300)
    assert reach(page) > 2 * whole
    assert positions(page)["Exchange"] == pytest.approx(start, abs=2)

    page.mouse.down()
    page.mouse.move(start[0] + 50, start[1] - 30, steps=3)
    page.mouse.up()
    assert positions(page)["Exchange"] == pytest.approx([start[0] + 50, start[1] - 30], abs=2)
    page.keyboard.press("ArrowRight")
    assert positions(page)["Exchange"][0] < start[0]
    page.keyboard.press("0")
    assert positions(page)["Exchange"] == pytest.approx(start)

    page.keyboard.press("+")
    page.click("[aria-label='Zoom in']")
    assert reach(page) == pytest.approx(whole * 1.6**2)
    page.click("[aria-label='Zoom out']")
    assert reach(page) == pytest.approx(whole * 1.6)
    page.click("[aria-label='Show all']")
    assert reach(page) == pytest.approx(whole)


def test_hovering_and_finding_show_a_nodes_figures(open_report):
    page, _ = open_report("ratio", TOWN)
    page.mouse.move(*positions(page)[HOME["id"]])
    text = page.locator(".tooltip:visible").inner_text()
    for part in (HOME["id"], HOME["parent"], f"{int(HOME['profit']):,}", "In the plan"):
        assert part in text
    page.mouse.move(0, 0)
    page.locator(".tooltip").wait_for(state="hidden")
    page.fill(".find", "moor lane POLE 7")
    assert "Moor Lane pole 7\n\nLeft out" in page.locator(".tooltip:visible").inner_text()


def test_on_a_phone_it_fits_and_takes_taps_and_pinches(open_report):
    page, _ = open_report("ratio", TOWN, **PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    page.locator(".stage").scroll_into_view_if_needed()
    whole, (x, y) = reach(page), positions(page)["Exchange"]
    page.touchscreen.tap(x, y)
    assert "Exchange" in page.locator(".tooltip:visible h3").inner_text()

    session = page.context.new_cdp_session(page)
    for kind, gap in (("touchStart", 20), ("touchMove", 40), ("touchMove", 60), ("touchEnd", 0)):
        fingers = [{"x": x - gap, "y": y}, {"x": x + gap, "y": y}] if gap else []
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert reach(page) == pytest.approx(3 * whole, rel=0.05)


def test_without_coordinates_it_is_a_tidy_tree(open_report, tmp_path):
    rows = random_rows(1, 60, roots=2)
    page, _ = open_report("net", write_rows(tmp_path / "in.csv", rows))
    assert page.locator(".layouts").is_hidden()
    places = positions(page)
    assert len({tuple(place) for place in places.values()}) == len(rows)
    for name, (x, y) in places.items():
        children = [places[row["id"]] for row in rows if row["parent"] == name]
        if children:
            assert all(child[0] == children[0][0] > x for child in children)
            assert y == pytest.approx((children[0][1] + children[-1][1]) / 2)


def test_nodes_with_no_position_go_by_their_neighbours(open_report, tmp_path):
    rows = [
        node("a", "", 1, 1, x=1000, y=1000),
        node("between", "a", 1, 1, x="", y=""),
        node("b", "between", 1, 1, x=1400, y=1200),
        node("island", "", 1, 1, x="", y=""),
        node("leaf", "island", 1, 1, x="", y=""),
    ]
    page, _ = open_report("net", write_rows(tmp_path / "in.csv", rows))
    places = positions(page)
    (ax, ay), (bx, by) = places["a"], places["b"]
    assert bx - ax == pytest.approx(2 * (ay - by))
    assert places["between"] == pytest.approx([(ax + bx) / 2, (ay + by) / 2])
    assert min(places["island"][1], places["leaf"][1]) > ay
    assert "3 nodes with no position" in page.inner_text(".network")


def test_degrees_are_true_to_scale_across_the_date_line(open_report, tmp_path):
    rows = [
        node("a", "", 1, 1, lon=179.99, lat=60),
        node("east", "a", 1, 1, lon=-179.99, lat=60),
        node("north", "a", 1, 1, lon=179.99, lat=60.01),
    ]
    page, _ = open_report("net", write_rows(tmp_path / "in.csv", rows))
    places = positions(page)
    east, north = places["east"][0] - places["a"][0], places["a"][1] - places["north"][1]
    assert east > 0
    assert east == pytest.approx(north, rel=1e-3)


def test_constraints_are_drawn_and_named(open_report, tmp_path):
    rows = [
        node("old", "", 5, 5, state="existing"),
        node("must", "old", 1, 9, state="required"),
        node("never", "old", 9, 1, state="forbidden"),
        node("beyond", "never", 9, 1, state=""),
    ]
    page, _ = open_report("net", write_rows(tmp_path / "in.csv", rows), "--constraint", "state")
    assert painted(page, "existing") > 0
    standings = {"old": "Existing", "must": "Required", "never": "Forbidden", "beyond": "Beyond"}
    for name, place in positions(page).items():
        page.mouse.move(*place)
        settle(page)
        assert page.inner_text(".tooltip .note").startswith(standings[name])
    for word in ("Existing", "Required", "Forbidden"):
        assert word in page.inner_text(".legend")
