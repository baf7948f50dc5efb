"""Writes the example town to standard output: python3 examples/make_town.py > examples/town.csv

An imaginary town is to get fibre. Roads leave the exchange, side streets branch off them where
people live, and homes line both. A node's profit is what a home will pay over the years, its cost
is the cable that joins it to its parent, and x and y are in metres.
"""

import csv
import math
import random
import sys
from dataclasses import astuple, dataclass, fields

SEED = 11
EXCHANGE_COST = 60_000
STREET_COST = 28  # for each metre
DROP_COST = 9  # for each metre, from a pole to a home
SPAN = 44  # metres between poles
CLEARANCE = 62  # metres between streets

# name, the road it leaves and at which pole, heading and bend for each span in degrees, spans
ROADS = [
    ("High Street", None, 0, 12, -2.2, 18),
    ("Station Road", None, 0, 104, 1.0, 12),
    ("Mill Road", None, 0, 196, -3.0, 17),
    ("Church Road", None, 0, 282, 2.5, 13),
    ("Moor Lane", "High Street", 9, 80, -3.5, 12),
    ("Ferry Lane", "Mill Road", 8, 262, -3.5, 12),
]
# x, y, radius, the share of plots with a home, what a home pays
QUARTERS = [
    (0, 0, 265, 0.85, 1500),
    (-170, 430, 150, 0.75, 1050),
    (260, -440, 150, 0.75, 1150),
    (-650, 80, 150, 0.8, 1350),
    (700, -70, 125, 0.6, 950),
    (620, 430, 110, 0.6, 950),
    (-560, -440, 105, 0.6, 1000),
]
COUNTRYSIDE = (0.06, 1200)
TREES = "Plum Cherry Almond Damson Sloe Apricot Laurel Peach Hazel Rowan Elder Willow Alder Birch"
STREET_NAMES = [f"{tree} {way}" for way in ("Street", "Close", "Row") for tree in TREES.split()]


@dataclass
class Node:
    id: str
    parent: str
    profit: int
    cost: int
    x: int
    y: int
    kind: str
    street: str


def quarter_at(x: float, y: float) -> tuple[float, int]:
    """The share of plots that have a home here, and what one pays."""
    for centre_x, centre_y, radius, share, pays in QUARTERS:
        if math.hypot(x - centre_x, y - centre_y) < radius:
            return share, pays
    return COUNTRYSIDE


def towards(node: Node, heading: float, metres: float) -> tuple[int, int]:
    angle = math.radians(heading)
    return round(node.x + metres * math.cos(angle)), round(node.y + metres * math.sin(angle))


class Town:
    def __init__(self) -> None:
        self.random = random.Random(SEED)
        self.nodes = [Node("Exchange", "", 0, EXCHANGE_COST, 0, 0, "exchange", "")]
        # Each street's poles, with the heading of the street at each.
        self.streets: dict[str, list[tuple[Node, float]]] = {}

    def is_clear(self, x: int, y: int, metres: float, but: tuple[str, ...] = ()) -> bool:
        others = (node for node in self.nodes if node.street not in but)
        return all(math.hypot(node.x - x, node.y - y) >= metres for node in others)

    def add_street(self, name: str, start: Node, heading: float, bend: float, spans: int) -> None:
        """A side street ends where it would leave its quarter or meet another street."""
        is_road = any(name == road[0] for road in ROADS)
        pole = start
        for number in range(1, spans + 1):
            heading += bend + self.random.uniform(-3, 3)
            metres = SPAN * self.random.uniform(0.92, 1.08)
            x, y = towards(pole, heading, metres)
            inhabited = quarter_at(x, y) != COUNTRYSIDE
            has_room = self.is_clear(x, y, CLEARANCE, (name, start.street))
            if not (is_road or (inhabited and has_room)):
                return
            cost = round(metres * STREET_COST)
            pole = Node(f"{name} pole {number}", pole.id, 0, cost, x, y, "pole", name)
            self.nodes.append(pole)
            self.streets.setdefault(name, []).append((pole, heading))

    def add_side_streets(self, road: str) -> None:
        for pole, heading in self.streets[road][1::2]:
            for turn in (90, -90):
                name = STREET_NAMES[len(self.streets) - len(ROADS)]
                self.add_street(name, pole, heading + turn, self.random.uniform(-4, 4), 6)

    def add_homes(self, street: str) -> None:
        number = 0
        for pole, heading in self.streets[street]:
            share, pays = quarter_at(pole.x, pole.y)
            for turn in (122, -122, 58, -58):
                number += 1
                metres = self.random.uniform(19, 23)
                x, y = towards(pole, heading + turn, metres)
                if self.random.random() < share and self.is_clear(x, y, 16):
                    profit = 10 * round(pays * self.random.uniform(0.6, 1.4) / 10)
                    cost = 120 + round(metres * DROP_COST)
                    name = f"{number} {street}"
                    self.nodes.append(Node(name, pole.id, profit, cost, x, y, "home", street))


def main() -> None:
    town = Town()
    for name, leaves, pole, heading, bend, spans in ROADS:
        start = town.streets[leaves][pole - 1][0] if leaves else town.nodes[0]
        town.add_street(name, start, heading, bend, spans)
    for road in ROADS:
        town.add_side_streets(road[0])
    for street in town.streets:
        town.add_homes(street)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(field.name for field in fields(Node))
    writer.writerows(astuple(node) for node in town.nodes)


if __name__ == "__main__":
    main()
