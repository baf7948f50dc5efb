"""pandas, Polars and pyogrio merely reading a file. Starting and importing are not counted."""

import importlib
from pathlib import Path

from measure import Outcome, fastest


def read(library: str, file: Path) -> Outcome:
    read_csv = importlib.import_module(library).read_csv
    seconds, frame = fastest(lambda: read_csv(file), runs=3, patience=3)
    return Outcome(seconds, (len(frame), int(frame["profit"].sum())))


def read_map(file: Path) -> Outcome:
    importlib.import_module("geopandas")  # which pyogrio would import on the clock
    pyogrio = importlib.import_module("pyogrio")
    seconds, frame = fastest(lambda: pyogrio.read_dataframe(file), runs=2, patience=30)
    return Outcome(seconds, len(frame))
