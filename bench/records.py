"""The last measurements of each suite, in results/: a line for the machine, then one a row."""

import json
import os
import platform
import re
import subprocess
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from measure import Row
from peers import pcst

PACKAGES = ("prunus", "numpy", "highspy", "ortools", "scikit-learn", "pandas", "polars", "pyogrio")


class Results(NamedTuple):
    machine: str
    rows: list[Row]


def _compiler(build: Path) -> str:
    cache = (build / "CMakeCache.txt").read_text()
    (path,) = re.findall(r"^CMAKE_CXX_COMPILER:\w+=(.*)", cache, re.MULTILINE)
    return subprocess.check_output([path, "--version"], text=True).splitlines()[0]


def this_machine(build: Path) -> str:
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    return (
        f"{len(os.sched_getaffinity(0))} cores of {names[0] if names else platform.machine()}, "
        f"{memory:.0f} GiB, {system}; {_compiler(build)}, Python {platform.python_version()}; "
        f"{versions}, pcst_fast {pcst.VERSION}"
    )


def save(file: Path, results: Results) -> None:
    lines = [{"machine": results.machine}, *map(asdict, results.rows)]
    text = "".join(json.dumps(line, ensure_ascii=False) + "\n" for line in lines)
    file.write_text(text, encoding="utf-8")


def load(file: Path) -> Results:
    first, *rows = map(json.loads, file.read_text(encoding="utf-8").splitlines())
    return Results(first["machine"], [Row(**row) for row in rows])
