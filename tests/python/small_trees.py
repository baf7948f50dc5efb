"""Seeded small trees, and their answers by enumeration."""

import random
from fractions import Fraction
from itertools import product

import prunus

# The root is "plant". The best ratio, 3/2, is that of all but "hill".
TOWN = {
    "id": ["mill", "plant", "hill", "farm"],
    "parent": ["plant", None, "plant", "mill"],
    "profit": [2, 0, 1, 10],
    "cost": [2, 4, 3, 2],
}


def town():
    edges = [("plant", "mill"), ("hill", "plant"), ("farm", "mill")]
    profit = dict(zip(TOWN["id"], TOWN["profit"], strict=True))
    return prunus.Tree.from_edges(edges, "plant", profit, [2, 3, 2], root_cost=4)


def random_arrays(seed, size=8, least_cost=0):
    rng = random.Random(seed)
    parent = [-1] + [rng.randrange(node) for node in range(1, size)]
    profit = [rng.randint(-3, 6) for _ in parent]
    cost = [5] + [rng.randint(least_cost, 4) for _ in parent[1:]]
    return parent, profit, cost


def total(values, selected):
    return sum(Fraction(value) for value, kept in zip(values, selected, strict=True) if kept)


def all_plans(parent, profit, cost):
    """(profit, cost, selected) of each plan."""
    return [
        (total(profit, kept), total(cost, kept), list(kept))
        for kept in product([False, True], repeat=len(parent))
        if all(kept[node] if up < 0 else kept[node] <= kept[up] for node, up in enumerate(parent))
    ]
