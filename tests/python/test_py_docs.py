"""The examples in the docs run, and everything public is documented."""

import doctest
import inspect
import subprocess
import sys
from pathlib import Path

import matplotlib
import prunus
import prunus.sklearn
import pytest
from doc_examples import BLOCK, run_page

ROOT = Path(__file__).parents[2]
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text(encoding="utf-8"))],
    ids=lambda page: page.name,
)
def test_page(page, tmp_path, monkeypatch):
    matplotlib.use("agg")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    run_page(page)


def test_the_packages_own_example():
    results = doctest.testmod(prunus)
    assert results.attempted > 0
    assert results.failed == 0


@pytest.mark.parametrize("module", [prunus, prunus.sklearn])
def test_every_public_name_has_a_docstring_and_is_in_the_manual(module):
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    for name in module.__all__:
        public = getattr(module, name)
        assert public.__doc__
        assert name in manual
        for member in vars(public) if inspect.isclass(public) else ():
            assert member.startswith("_") or getattr(public, member).__doc__, (name, member)


def test_numpy_is_all_that_importing_needs():
    script = """
import sys, prunus
prunus.best_ratio(prunus.Tree([-1], [1], [1]))
optional = {"pandas", "polars", "matplotlib", "networkx", "sklearn", "dask", "pyproj"}
assert not optional & set(sys.modules)
sys.modules["matplotlib"] = None
prunus.frontier(prunus.Tree([-1], [1], [1])).plot()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "ImportError: this needs matplotlib, which is in prunus's extra [plot]" in done.stderr


@pytest.mark.parametrize("module", [prunus, prunus.sklearn])
def test_no_other_name_is_public(module):
    public = {name for name in vars(module) if not name.startswith("_")}
    assert public - {"sklearn"} == set(module.__all__)
