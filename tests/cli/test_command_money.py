"""Rates, fees, what is already there, and the length and cost of each row."""

import random
from fractions import Fraction

import pytest
from command_runner import HEADER
from map_support import box, collection, feature, line, near, net, plan, point, written


def table_net(prunus, lines, homes, *flags):
    return prunus.solve(lines, *flags, nodes=homes, command="net").json["net"]


def test_a_line_rate_leaves_a_nodes_cost_alone(prunus):
    lines, homes = "from,to,length\nS,a,100\n", "id,profit,cost\na,20000,1500\n"
    assert table_net(prunus, lines, homes, "--root", "S", "--line-rate", 80) == 10500
    scaled = prunus.solve(lines, "--root", "S", "--cost-scale", 80, nodes=homes, command="net")
    assert scaled.json["net"] == 0 and 'multiplies the column "cost" by 80 too' in scaled.err
    money = lines.replace("length", "cost")
    assert "warning" not in prunus.solve(money, "--root", "S", "--cost-scale", 2, nodes=homes).err


def test_a_line_rate_in_a_node_table_is_not_for_the_root(prunus):
    assert prunus.total(HEADER + "r,,0,7\na,r,1,2\n", "--line-rate", 10).json["cost"] == 27


@pytest.mark.parametrize(
    ("flags", "cost"),
    [
        (("--line-rate", 3), 3 * 130),
        (("--link-rate", 2), 100 + 2 * 30),
        (("--line-rate", 3, "--link-rate", 0, "--connection-fee", 7), 307),
        (("--cost-scale", 5, "--line-rate", 3), 15 * 130),
        (("--cost-scale", 5, "--link-rate", 2, "--connection-fee", 7, "--root-cost", 1), 568),
    ],
)
def test_each_rate_has_its_own_part(prunus, flags, cost):
    features = [line((0, 0), (900, 0)), point(100, 30, profit=9000)]
    assert plan(prunus, features, *flags).json["cost"] == cost


@pytest.mark.parametrize(
    ("per_metre", "link"), [(0.001, 0.05), (80, 4000), (1.09, 50), (0.91, 50), (1.11, 55.5)]
)
def test_a_link_costs_what_the_lines_do(prunus, per_metre, link):
    features = [line((0, 0), (1000, 0), c=1000 * per_metre), point(1000, 50, profit=10**6)]
    result = plan(prunus, features, "--cost", "c")
    assert float(result.json["cost"]) == near(1000 * per_metre + link)
    assert ("as for the lines at their median" in result.err) == (link != 50)


def test_the_median_is_not_swayed_by_a_bridge_or_by_what_is_free(prunus):
    features = [line((0, 0), (0, 300), cost=600), point(-10, 0, profit=10**6)]
    features += [line((k, 0), (k + 1, 0), cost=9000) for k in range(3)]
    features += [line((3, 0), (900, 0), cost=0), line((0, 300), (0, 2000), cost=1, s="available")]
    assert plan(prunus, features, "--constraint", "s").json["cost"] == 20


@pytest.mark.parametrize("name", ["Shape_Length", "SHAPE_Leng", "length", "len_m", "perimeter"])
def test_a_customers_length_is_no_cost(prunus, name):
    house = feature("Polygon", [box(90, 10, 110, 30)], profit=180, **{name: 80})
    assert net(prunus, [line((0, 0), (100, 0), **{name: 100}), house], "--cost", name) == 60


@pytest.mark.parametrize("ids", [{}, {"id": "h"}])
@pytest.mark.parametrize("flags", [(), ("--connect", "straight")])
def test_a_plan_may_pass_a_customer_who_is_not_worth_the_fee(prunus, ids, flags):
    features = [line((0, 0), (100, 0)), point(50, 0, profit=20, **ids), point(100, 0, profit=900)]
    answer = plan(prunus, features, "--connection-fee", 30, *flags).json
    assert (answer["profit"], answer["cost"]) == (900, 130)


@pytest.mark.parametrize(
    "lines", ["from,to,cost\nS,a,10\na,b,10\n", "id,parent,cost\nS,,0\na,S,10\nb,a,10\n"]
)
def test_each_row_pays_the_fee_and_its_own_cost_by_itself(prunus, lines):
    homes = "id,profit,cost\nS,5,3\na,50,25\nb,100,1\nb,20,0\nb,200,0\n"
    flags = ("--root", "S", "--connection-fee", 30, "--output", "plan.csv")
    assert table_net(prunus, lines, homes, *flags) == 300 - 3 - 20 - 61
    assert prunus.selected() == {"S", "a", "b", "b-connection", "b-connection-3"}
    checked = prunus.solve(lines, *flags[:4], "--plan", "plan.csv", nodes=homes, command="check")
    assert checked.totals == (300, 84, 5)
    assert table_net(prunus, lines, homes, *flags, "--require", "a") == 216 - 5


def test_a_fee_at_an_existing_line_and_at_a_root(prunus):
    features = [line((0, 0), (100, 0), s="existing"), point(50, 0, profit=100)]
    features.append(point(0, -10, id="R", profit=1))
    assert net(prunus, features, "--constraint", "s", "--connection-fee", 30, root="R") == 60


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--connection-fee", 1), "is for points, or for the rows of --nodes"),
        (("--line-rate", 2, "--unit-cost"), "does not go with --unit-cost"),
        (("--constraint", "cost:sorce"), 'did you mean "source"'),
        (("--constraint", "profit"), "say what a yes means, as in --constraint profit:existing"),
        (
            ("--constraint", "cost:existing"),
            'in.csv:2: "7" in the column "cost" is neither yes nor',
        ),
    ],
)
def test_options_that_make_no_sense(prunus, flags, message):
    assert message in prunus.error(HEADER + "r,,1,7\n", *flags)


@pytest.mark.parametrize(
    ("word", "value"), [("available", 1200), ("source", 1200), ("existing", 350), ("", 1100)]
)
def test_customers_along_what_is_there(prunus, word, value):
    lines = f"from,to,cost,s\nS,a,100,{word}\na,b,100,\n"
    homes = "id,profit,cost\na,900,50\nb,500,50\n"
    result = prunus.solve(lines, "--root", "S", "--constraint", "s", nodes=homes, command="net")
    assert result.json["net"] == value
    assert ('"source" (live) or "available"' in result.err) == (word == "existing")


def test_what_is_available_need_not_be_used(prunus):
    lines = "from,to,cost,s\nS,a,100,\na,b,,available\n"
    flags = ("--root", "S", "--constraint", "s")
    assert [table_net(prunus, lines, f"id,profit\nb,{p}\n", *flags) for p in (10, 110)] == [0, 10]
    table = "id,parent,profit,cost,s\nS,,0,0,\na,S,0,100,\nb,a,110,100,available\n"
    assert prunus.solve(table, "--constraint", "s", command="net").json["net"] == 10


def test_an_available_point_has_its_link_already(prunus):
    features = [line((0, 0), (100, 0)), point(10, 90, profit=50, cost=5, s="available")]
    assert net(prunus, features, "--constraint", "s", "--connection-fee", 30) == 40


@pytest.mark.parametrize("flags", [(), ("--optional-roots",), ("--root", "1100,0")])
def test_each_piece_of_a_source_is_a_root(prunus, flags):
    features = [line((0, 0), (100, 0), s="source"), line(*box(1000, 0, 1100, 100), s="source")]
    features += [line((1100, 0), (1200, 0)), point(1200, 0, profit=500), point(50, 9, profit=10)]
    assert net(prunus, features, "--constraint", "s", *flags, root=None) == near(401)


def test_a_node_may_be_a_source(prunus):
    homes = "id,profit,cost,s\nb,0,999,source\nc,50,0,\n"
    assert table_net(prunus, "from,to,cost\na,b,7\nb,c,9\n", homes, "--constraint", "s") == 41
    table = "id,parent,profit,cost,s\na,,0,0,\nb,a,0,7,\nc,b,0,999,source\nd,c,50,9,\n"
    assert prunus.solve(table, "--constraint", "s", command="net").json["net"] == 41


def test_without_a_source_a_root_is_needed(prunus):
    lines = "from,to,cost,profit,s\na,b,1,1,{}\n"
    assert "--root ID" in prunus.error(lines.format(""), "--constraint", "s")
    assert "in.csv:2: a source is a root" in prunus.error(
        lines.format("source"), "--constraint", "s", "--any-root"
    )


@pytest.mark.parametrize(("yes", "no"), [("1", "0"), ("TRUE", "false"), ("Yes", ""), ("1.0", "NA")])
@pytest.mark.parametrize(
    ("column", "flag"), [("existing",) * 2, ("Available",) * 2, ("duct", "duct:available")]
)
def test_a_column_of_yes_and_no(prunus, yes, no, column, flag):
    lines = f"from,to,cost,{column}\nS,a,100,{yes}\na,b,100,{no}\n"
    assert (
        table_net(prunus, lines, "id,profit\nb,500\n", "--root", "S", "--constraint", flag) == 400
    )


def test_a_columns_whole_name_wins(prunus):
    lines = "from,to,cost,a,a:source\nS,b,100,1,forbidden\n"
    assert (
        table_net(prunus, lines, "id,profit\nb,500\n", "--root", "S", "--constraint", "a:source")
        == 0
    )


def test_the_text_gives_the_length_and_the_customers(prunus):
    features = [line((0, 0), (100, 0), s="source"), line((100, 0), (900, 0))]
    features += [point(150, 20, profit=900), point(900, 0, profit=1), point(9, 999, profit=1)]
    file = prunus.write("in.geojson", collection(*features, point(0, 5)))
    text = prunus.run("net", file, "--constraint", "s", "--line-rate", 3).out
    assert "Length built: 70 m\nCustomers connected: 1 of 3\n" in text


@pytest.mark.parametrize("seed", range(12))
def test_the_rows_sum_to_the_plans_totals(prunus, seed):
    generator = random.Random(seed)
    words = ["existing", "available", "source", "required"] + [""] * 16
    pairs = [((x, y), (x + 100, y)) for x in (0, 100, 200) for y in (0, 100, 200)]
    pairs += [
        ((x, y), (x, y + 100)) for x in ((0, 100, 300) if seed % 2 else (0,)) for y in (0, 100)
    ]
    features = [line(*pair, s=generator.choice(words)) for pair in pairs]
    for _ in range(14):
        x, y = generator.randrange(300), generator.choice([0, 100, 130, 220])
        amounts = {"profit": generator.randrange(900), "cost": generator.randrange(50)}
        features.append(point(x, y, s=generator.choice(words[:2] + words[3:]), **amounts))
    flags = ["--constraint", "s", "--line-rate", 2.5, "--link-rate", 1.5, "--root-cost", 77]
    flags += ["--roots", prunus.write("r.csv", "x,y,cost\n0,0,11\n" + "300,200,13\n" * (seed % 2))]
    flags += ["--connection-fee", 40] * (seed % 3 > 0) + ["--optional-roots"] * (seed % 4 == 1)
    cost = plan(prunus, features, *flags, "--output", "plan.csv", root=None).json["cost"]
    text = prunus.run("net", "in.geojson", *flags, "--output", "plan.geojson").out
    length = float(text.split("Length built: ")[1].split()[0])
    for rows in (prunus.rows(), [f["properties"] for f in written(prunus)["features"]]):
        chosen = [row for row in rows if int(row["selected"])]
        assert sum(Fraction(row["charged_cost"]) for row in chosen) == cost
        assert sum(float(row["built_length"]) for row in chosen) == pytest.approx(length, abs=0.051)
