"""The page as a whole: users' text, groups, paper, and the smallest and largest networks."""

import re

import pytest
from report_support import (
    TOWN,
    drawn,
    figures,
    node,
    number,
    painted,
    positions,
    random_rows,
    read_rows,
    settle,
    table,
    write_rows,
)

pytestmark = pytest.mark.browser
MAX_DRAWN = 200_000


def test_markup_is_shown_and_never_run(open_report, tmp_path):
    ids = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(2)>", "<!--<script>"]
    ids += ['{{data}} &amp; "q" \\u0041', "Żółć 東京 \u2028 🌳"]
    rows = [node(name, ids[0] if at else "", 9 - at, 1) for at, name in enumerate(ids)]
    rows = [{**row, "<u>gain": row["profit"]} for row in rows]
    path = write_rows(tmp_path / "<i>{{script}}&amp;.csv", rows)
    page, _ = open_report("net", path, "--profit", "<u>gain")
    assert path.name in page.inner_text(".masthead")
    assert [line[1] for line in table(page)] == ids
    for name, place in positions(page).items():
        page.mouse.move(*place)
        settle(page)
        assert page.text_content(".tooltip h3") == name
    assert page.locator("img, u, .masthead i, pre i").count() == 0
    assert page.locator("script").count() == 2


def test_groups_are_listed_and_shown_one_at_a_time(open_report, tmp_path):
    rows = [
        {**row, "id": town + row["id"], "parent": row["parent"] and town + row["parent"], "t": town}
        for seed, town in enumerate(["<b>east", "west"])
        for row in random_rows(seed, 30, least_cost=1)
    ]
    page, answer = open_report("ratio", write_rows(tmp_path / "in.csv", rows), "--by", "t")
    lines = table(page, "#groups")
    assert len(lines) == 2
    for at, group in enumerate(answer["groups"]):
        assert (lines[at][0], number(lines[at][1])) == (group["group"], group["profit"])
        page.locator("#groups tbody button").nth(at).press("Enter")
        assert figures(page, ".totals")["profit"] == figures(page)["profit"] == group["profit"]
        assert all(name.startswith(group["group"]) for name in drawn(page))


def test_a_checked_plan_is_the_one_shown(open_report, make_report, tmp_path):
    _, answer = make_report("net", TOWN, "--output", tmp_path / "plan.csv")
    page, _ = open_report("check", TOWN, "--plan", tmp_path / "plan.csv")
    assert figures(page)["cost"] == answer["cost"]
    assert len(drawn(page)) == answer["nodes"]


def test_warnings_are_shown_only_if_there_are_any(open_report, tmp_path):
    page, _ = open_report("ratio", TOWN)
    assert page.locator(".warnings").is_hidden()
    assert page.locator(".method li").count() > 0
    edges = [{"from": a, "to": b, "cost": 1, "profit": 2} for a, b in ("ab", "bc", "xy")]
    page, _ = open_report("net", write_rows(tmp_path / "in.csv", edges), "--root", "a")
    assert "reached" in page.inner_text(".warnings")


def test_the_headline_is_rounded_as_the_figures_are(open_report):
    page, answer = open_report("ratio", TOWN)
    assert f" {answer['ratio']:.3f} " in page.inner_text("h1")
    page, answer = open_report("net", TOWN)
    assert f"{answer['net']:,}" in page.inner_text("h1")
    whole = sum(int(row["cost"]) for row in read_rows(TOWN))
    assert f"{answer['cost'] / whole:.0%} of the cost" in page.inner_text(".lede")


def test_the_answer_can_be_read_without_scripts(open_report):
    page, answer = open_report("ratio", TOWN, java_script_enabled=False)
    assert f"cost {answer['cost']}" in page.inner_text(".plain")


def test_printing_gives_a_few_pages_and_leaves_the_screen_as_it_was(open_report):
    page, _ = open_report("ratio", TOWN)
    before = table(page), positions(page)
    page.evaluate("""addEventListener("beforeprint", () => {
        const rows = document.querySelectorAll("tbody tr");
        window.printed = [rows.length, page.explorer.map.canvas.width];
    })""")
    sheets = len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))
    rows, pixels = page.evaluate("printed")
    assert 2 <= sheets <= 6
    assert rows == page.evaluate("page.report.answers[0].steps.last.length") > len(before[0])
    assert pixels > 1500
    assert (table(page), positions(page)) == before


@pytest.mark.parametrize(
    "rows",
    [
        [node("only", "", 0, 0)],
        [node("a", "", 3, 1, x=5, y=5), node("b", "a", 2, 1, x=5, y=5)],
        [node("a", "", "-1e30", "1e-12"), node("b", "a", "3e30", "2e-12")],
        [node("a", "", 10**17, 10**17), node("b", "a", 2, 1)],
    ],
)
def test_degenerate_networks_are_drawn(open_report, tmp_path, rows):
    page, answer = open_report("net", write_rows(tmp_path / "in.csv", rows))
    assert len(drawn(page)) == answer["nodes"]
    assert painted(page, "ink") > 50
    assert not re.search("NaN|undefined|Infinity|null", page.inner_html("main"))


@pytest.mark.parametrize("reach", [1, None])
def test_a_hundred_thousand_nodes_are_all_drawn_at_any_depth(open_report, tmp_path, reach):
    rows = random_rows(1, 100_000, most=10_000, reach=reach)
    page, answer = open_report("net", write_rows(tmp_path / "in.csv", rows), "--price", 0.5)
    assert page.locator(".sample").is_hidden()
    page.press(".chart", "End")
    page.press(".chart", "Escape")
    assert (
        page.evaluate("page.explorer.map.looks.filter((look) => look > Look.out).length")
        == (answer["nodes"])
    )
    assert painted(page, "plan") > 0


def test_a_larger_network_is_summarised_and_says_so(open_report, tmp_path):
    rows = random_rows(2, MAX_DRAWN + 1, most=10_000)
    page, answer = open_report("net", write_rows(tmp_path / "in.csv", rows), "--root-cost", 5)
    assert "200,001 nodes" in page.inner_text(".sample")
    assert figures(page)["nodes"] == answer["nodes"]
    assert 0 < page.evaluate("page.explorer.map.network.size") <= MAX_DRAWN
    page.press(".chart", "Home")
    assert figures(page)["cost"] < answer["cost"]
