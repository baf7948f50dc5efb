"""Writes streets.geojson and homes.geojson into a folder: python3 examples/make_streets.py examples

An imaginary town is to get fibre, and nearly every home can be reached in more than one way. The
streets have no cost, so their lengths count. A home's profit is what it will pay over the years.
A cable from the exchange up Station Road exists already.
"""

import json
import math
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

SEED = 8
EXCHANGE = (10.0, 52.0)  # longitude and latitude
METRES_PER_DEGREE = (68_678, 111_267)  # there
PLOT = 21  # metres of street for each home

# A place is x + yi, in metres from the exchange.
Place = complex

# The old town is a grid: each street's name, where it lies, and where it begins and ends.
ROWS = [
    ("Meadow Way", -210, -240, 250),
    ("Plum Street", -105, -360, 370),
    ("High Street", 0, -360, 370),
    ("Cherry Street", 110, -360, 370),
    ("Almond Street", 215, -240, 250),
]
COLUMNS = [
    ("West Gate", -360, -105, 110),
    ("Sloe Lane", -240, -210, 215),
    ("Damson Lane", -120, -210, 215),
    ("Market Street", 0, -210, 215),
    ("Laurel Lane", 125, -210, 215),
    ("Peach Lane", 250, -210, 215),
    ("East Gate", 370, -105, 110),
]
# Each other road's name, its two ends, how far it bows to the left, and the share of its plots
# that have a home.
ROADS = [
    ("Station Road", 215j, 60 + 400j, 14, 0),
    ("Station Crescent", 60 + 400j, 330 + 400j, 105, 0.9),
    ("Rowan Walk", 60 + 400j, 330 + 400j, 12, 0.35),
    ("Gasworks Lane", 250 + 215j, 330 + 400j, -16, 0),
    ("Moor Lane", 330 + 400j, 520 + 230j, 60, 0.2),
    ("Orchard Road", 370 + 110j, 520 + 230j, -12, 0),
    ("Orchard Rise", 520 + 230j, 560 + 10j, 95, 0.95),
    ("Hazel Grove", 520 + 230j, 560 + 10j, 4, 0.9),
    ("Ferry Road", 370 + 0j, 560 + 10j, -14, 0),
    ("Ferry Road", 560 + 10j, 1900 - 260j, 110, 0),
    ("Marsh Lane", 560 + 10j, 480 - 300j, 58, 0.2),
    ("Elder Close", 370 - 105j, 480 - 300j, 18, 0.2),
    ("Willow Crescent", 250 - 210j, 480 - 300j, -70, 0.25),
    ("Church Road", -210j, -70 - 400j, -18, 0.3),
    ("Church Road", -70 - 400j, -240 - 210j, 62, 0.3),
    ("Alder Row", -70 - 400j, 125 - 210j, -66, 0.25),
    ("Mill Road", -360 + 0j, -590 + 30j, 10, 0),
    ("Mill Lane", -360 - 105j, -600 - 150j, 48, 0.85),
    ("Mill Green", -600 - 150j, -590 + 30j, 92, 0.95),
    ("Birch Row", -600 - 150j, -590 + 30j, -14, 0.15),
    ("Hill Road", -590 + 30j, -430 + 330j, 52, 0.1),
    ("Apricot Rise", -430 + 330j, -240 + 215j, 58, 0.4),
    ("Quarry Lane", -360 + 110j, -430 + 330j, 12, 0.2),
    ("North Road", -120 + 215j, 60 + 400j, 58, 0.2),
]


@dataclass
class Street:
    """From one junction to the next."""

    name: str
    points: list[Place]
    share: float


def bowed(start: Place, end: Place, bow: float) -> list[Place]:
    steps = 4 if bow == 0 else 14
    left = 1j * (end - start) / abs(end - start)
    shares = (step / steps for step in range(steps + 1))
    return [start + (end - start) * at + left * bow * 4 * at * (1 - at) for at in shares]


def bent(place: Place) -> Place:
    """No old town is square."""
    x, y = place.real, place.imag
    return complex(x + 26 * math.sin(y / 170), y + 30 * math.sin(x / 210)) * (0.995 + 0.1j)


def streets_of(chance: random.Random) -> Iterator[Street]:
    def side(name: str, start: Place, end: Place, shares: list[float]) -> Street:
        middle = (start + end) / 2
        if name == "Market Street" and middle.imag > 0:
            return Street("Station Road", bowed(start, end, 0), 0)
        thinning = 0.4 if middle.real > 125 and middle.imag != 0 else 1
        return Street(name, bowed(start, end, 0), thinning * chance.choice(shares))

    for name, y, first, last in ROWS:
        crossings = [complex(x, y) for _, x, _, _ in COLUMNS if first <= x <= last]
        yield from (side(name, *ends, [0.15, 0.8, 0.95, 0.95]) for ends in pairwise(crossings))
    for name, x, first, last in COLUMNS:
        crossings = [complex(x, y) for _, y, _, _ in ROWS if first <= y <= last]
        yield from (side(name, *ends, [0, 0.2, 0.3, 0.9]) for ends in pairwise(crossings))
    for name, start, end, bow, share in ROADS:
        yield Street(name, bowed(start, end, bow), share)


def plots_of(street: Street) -> Iterator[Place]:
    """The plots on both sides, which keep away from the corners."""
    remaining = sum(abs(b - a) for a, b in pairwise(street.points))
    wait = PLOT + (remaining - 2 * PLOT) % PLOT / 2
    for start, end in pairwise(street.points):
        length = abs(end - start)
        heading = (end - start) / length
        while wait < length and remaining - wait >= PLOT:
            yield from (start + heading * (wait + aside) for aside in (15j, -15j))
            wait += PLOT
        wait -= length
        remaining -= length


def degrees(place: Place) -> list[float]:
    offsets = zip(EXCHANGE, (place.real, place.imag), METRES_PER_DEGREE, strict=True)
    return [round(origin + metres / scale, 6) for origin, metres, scale in offsets]


def feature(kind: str, coordinates: object, **properties: object) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    members = {"type": "Feature", "properties": properties, "geometry": geometry}
    return json.dumps(members, separators=(",", ":"))


def write(path: Path, features: list[str]) -> None:
    lines = ",\n".join(features)
    path.write_text(f'{{"type":"FeatureCollection","features":[\n{lines}\n]}}\n', encoding="utf-8")


def main(folder: Path) -> None:
    chance = random.Random(SEED)
    lines = []
    homes = [feature("Point", degrees(0), id="Exchange", profit=0)]
    taken: list[Place] = []
    numbers: dict[str, int] = {}
    for street in list(streets_of(chance)):
        street.points = [bent(point) for point in street.points]
        state = "existing" if street.name == "Station Road" else ""
        shape = [degrees(point) for point in street.points]
        lines.append(feature("LineString", shape, street=street.name, state=state))
        for plot in plots_of(street):
            numbers[street.name] = numbers.get(street.name, 0) + 1
            if chance.random() < street.share and all(abs(plot - other) > 17 for other in taken):
                taken.append(plot)
                name = f"{numbers[street.name]} {street.name}"
                profit = 10 * chance.randint(100, 220)
                homes.append(feature("Point", degrees(plot), id=name, profit=profit))
    write(folder / "streets.geojson", lines)
    write(folder / "homes.geojson", homes)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
