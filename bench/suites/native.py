"""The measurements of prunus_bench, whose peers are in C++. It checks the answers itself."""

import json
import subprocess
from collections.abc import Iterator

from measure import Row, Settings

# For each kind of line that it prints: the method that is ours, and the peer.
METHODS = {
    "trip": ("auto", "plain"),
    "trip-shuffled": ("auto", "plain"),
    "ratio": ("auto", "plain"),
    "ratio-cheap-root": ("auto", "plain"),
    "ratio-hard": ("auto", "plain"),
    "frontier": ("frontier", "sort"),
    "frontier-mixed": ("frontier", "sort"),
    "frontier-hard": ("frontier", "sort"),
    "budget": ("budget", "frontier"),
    "huge": ("auto", "build"),
}


def run(settings: Settings, suite: str) -> Iterator[Row]:
    limit = ["--max-nodes", "10000"] if settings.quick else []
    output = subprocess.check_output([settings.build / "prunus_bench", *limit, suite], text=True)
    for line in map(json.loads, output.splitlines()):
        seconds, figures = line["seconds"], line["figures"]
        ours, peer = (seconds.pop(method) for method in METHODS[line["suite"]])
        others = {f"{method}, s": time for method, time in seconds.items()}
        name = f"native-{line['suite']}"
        if name == "native-budget" and line["shape"] != "random":
            name += "-other"
        yield Row(name, line["shape"], line["nodes"], ours, peer, figures=others | figures)
