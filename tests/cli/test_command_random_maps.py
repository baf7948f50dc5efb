"""Seeded random maps against a plain quadratic twin of the snapping, and against themselves."""

import itertools
import math
import random

import pytest
from map_support import collection, line, near, plan, point

SNAP, REACH = 0.01, 60


def random_map(generator, size):
    """Lines as (points, forbidden) and homes as (place, profit). The root is at 0,0."""

    def anywhere():
        return generator.uniform(-300, 300), generator.uniform(-300, 300)

    def on_a_line():
        points, _ = generator.choice(lines)
        at = generator.randrange(len(points) - 1)
        part = generator.choice([0, 1, generator.uniform(0.1, 0.9)])
        return between(points[at], points[at + 1], part)

    def a_vertex():
        return generator.choice(generator.choice(lines)[0])

    def a_bend():
        return generator.choice([p for points, _ in lines for p in points[1:-1]])

    lines = [([(0, 0), anywhere(), anywhere()], False)]
    while len(lines) < size:
        # Never two known points in a row, which could lay one line along another.
        ways = generator.choice(
            [
                [on_a_line, anywhere],
                *[[on_a_line, anywhere, on_a_line]] * 2,
                [anywhere, a_vertex, anywhere],
                *[[anywhere, a_bend, anywhere]] * 4,
                [anywhere, anywhere, anywhere, anywhere],
            ]
        )
        points = [way() for way in ways]
        if math.dist(points[0], points[-1]) > 1 and not overlap(points, lines):
            lines.append((points, generator.random() < 0.1))
    homes = [(anywhere(), generator.randrange(1500)) for _ in range(size)]
    return lines, [*homes, (on_a_line(), 300), ((0, 0), 1)]


def overlap(points, lines):
    middles = [between(a, b, 0.5) for a, b in itertools.pairwise(points)]
    return any(foot(middle, other)[0] < 1 for middle in middles for other, _ in lines)


def between(a, b, part):
    return a[0] + (b[0] - a[0]) * part, a[1] + (b[1] - a[1]) * part


def feet(place, points):
    """For each segment: the distance to it, and that point's offset along the line and place."""
    offset = 0
    for a, b in itertools.pairwise(points):
        length = math.dist(a, b)
        along = sum((place[i] - a[i]) * (b[i] - a[i]) for i in (0, 1)) / length
        nearest = between(a, b, min(1, max(0, along / length)))
        yield math.dist(place, nearest), offset + math.dist(a, nearest), nearest
        offset += length


def foot(place, points):
    return min(feet(place, points))


def crossing(a, b, c, d):
    def side(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    if side(a, b, c) * side(a, b, d) >= 0 or side(c, d, a) * side(c, d, b) >= 0:
        return None
    return between(a, b, side(c, d, a) / (side(c, d, a) - side(c, d, b)))


def twin(lines, homes, join):
    """An edge table and its nodes, by comparing everything with everything."""
    junctions = [(0, 0)]

    def junction(place):
        for number, known in enumerate(junctions):
            if math.dist(place, known) <= SNAP:
                return number
        junctions.append(place)
        return len(junctions) - 1

    cuts = [set() for _ in lines]

    def cut(number, place):
        for distance, offset, _ in feet(place, lines[number][0]):
            if distance <= SNAP:
                cuts[number].add((offset, junction(place)))

    for (i, (one, _)), (j, (other, _)) in itertools.product(enumerate(lines), repeat=2):
        places = [one[0], one[-1]]
        if join != "ends" and i != j:
            places += [p for p in one if any(math.dist(p, q) <= SNAP for q in other)]
        if join == "crossings":
            pairs = itertools.product(itertools.pairwise(one), itertools.pairwise(other))
            places += filter(None, (crossing(*s, *t) for s, t in pairs))
        for place in places:
            cut(j, place)

    reached, usable = {0}, set()
    for _ in lines:
        for number, (_, forbidden) in enumerate(lines):
            if not forbidden and reached & {j for _, j in cuts[number]}:
                usable.add(number)
                reached |= {j for _, j in cuts[number]}

    edges, nodes = [], []
    for home, (place, profit) in enumerate(homes):
        (distance, offset, nearest), number = min((foot(place, lines[k][0]), k) for k in usable)
        if distance <= REACH:
            cuts[number].add((offset, junction(nearest)))
            edges.append((junction(nearest), f"home {home}", distance))
            nodes.append(f"home {home},{profit}\n")
    for number in usable:
        edges += [(a, b, t - s) for (s, a), (t, b) in itertools.pairwise(sorted(cuts[number]))]
    rows = "".join(f"{a},{b},{cost:.7f}\n" for a, b, cost in edges)
    return "from,to,cost\n" + rows, "id,profit\n" + "".join(nodes)


def value(prunus, lines, homes, *flags, root=(0, 0)):
    features = [line(*points, s="forbidden" * forbidden) for points, forbidden in lines]
    points = collection(*(point(*place, profit=profit) for place, profit in homes))
    flags += ("--nodes", prunus.write("homes.geojson", points), "--constraint", "s")
    flags += ("--reach", REACH)
    answer = plan(prunus, features, *flags, root=f"{root[0]},{root[1]}").json
    assert answer["status"] == "optimal"
    return float(answer["net"])


@pytest.mark.parametrize("join", ["ends", "vertices", "crossings"])
@pytest.mark.parametrize("seed", range(10))
def test_against_the_twin(prunus, join, seed):
    lines, homes = random_map(random.Random(seed), 12 if join == "crossings" else 30)
    edges, nodes = twin(lines, homes, join)
    expected = prunus.solve(edges, "--root", 0, nodes=nodes, command="net").json
    assert expected["status"] == "optimal"
    assert value(prunus, lines, homes, "--join", join) == near(expected["net"])


@pytest.mark.parametrize("seed", range(12))
def test_how_a_map_is_drawn_does_not_matter(prunus, seed):
    generator = random.Random(100 + seed)
    lines, homes = random_map(generator, 14)
    flags = [(), ("--join", "crossings"), ("--connection-fee", 50, "--link-rate", 2)][seed % 3]
    best = value(prunus, lines, homes, *flags)

    turn = complex(math.cos(seed + 1), math.sin(seed + 1))

    def moved(place):
        result = complex(*place) * turn + complex(4e5, 55e5)
        return result.real, result.imag

    elsewhere = [([moved(p) for p in points], forbidden) for points, forbidden in lines]
    their_homes = [(moved(place), profit) for place, profit in homes]
    assert value(prunus, elsewhere, their_homes, *flags, root=moved((0, 0))) == near(best)

    backwards = [(points[::-1], forbidden) for points, forbidden in generator.sample(lines, 14)]
    assert value(prunus, backwards, homes[::-1], *flags) == near(best)

    halves = []
    for points, forbidden in lines:
        at = generator.randrange(1, len(points))
        middle = between(points[at - 1], points[at], generator.uniform(0.1, 0.9))
        halves += [([*points[:at], middle], forbidden), ([middle, *points[at:]], forbidden)]
    assert value(prunus, halves, homes, *flags) == near(best)
