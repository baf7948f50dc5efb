"""pandas and Polars merely reading a file. Starting Python and importing them is not counted."""

import importlib
from pathlib import Path

from measure import Outcome, fastest


def read(library: str, file: Path) -> Outcome:
    read_csv = importlib.import_module(library).read_csv
    seconds, frame = fastest(lambda: read_csv(file), runs=3, patience=3)
    return Outcome(seconds, (len(frame), int(frame["profit"].sum())))
