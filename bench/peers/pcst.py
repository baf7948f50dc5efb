"""pcst_fast, the usual solver for prize-collecting Steiner trees, with strong pruning."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from inputs import Problem
from measure import Outcome, fastest

VERSION = "1.0.10"


def install(build: Path) -> Path:
    """Compiles it into a folder of its own: the published wheels give wrong answers on NumPy 2."""
    folder = build / "bench" / f"pcst_fast-{VERSION}-{sys.implementation.cache_tag}"
    if not folder.exists():
        options = ["--quiet", "--no-deps", "--no-binary", "pcst_fast", "--target", str(folder)]
        pip = [sys.executable, "-m", "pip", "install", *options, f"pcst_fast=={VERSION}"]
        subprocess.run(pip, check=True)
    return folder


def net(problem: Problem, folder: Path) -> Outcome:
    sys.path.insert(0, str(folder))
    from pcst_fast import pcst_fast

    edges = problem.edges()
    costs = problem.cost[edges[:, 0]]
    seconds, (nodes, _) = fastest(
        lambda: pcst_fast(edges, problem.profit, costs, 0, 1, "strong", 0)
    )
    return Outcome(seconds, np.isin(np.arange(len(problem.parent)), nodes))
