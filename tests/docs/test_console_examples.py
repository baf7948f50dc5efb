"""Each `console` block in the README and the docs shows what its commands really print."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("PRUNUS_BIN", ROOT / "build/prunus")).resolve()
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def shown_runs(page):
    """Each command, with the lines that follow it."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.S | re.M):
        for run in re.split(r"^\$ ", block, flags=re.M)[1:]:
            yield run.split("\n", 1)


@pytest.mark.parametrize("page", [p for p in PAGES if any(shown_runs(p))], ids=lambda p: p.name)
def test_console_blocks(page, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "build").symlink_to(BINARY.parent)
    environment = {**os.environ, "PATH": f"{BINARY.parent}{os.pathsep}{os.environ['PATH']}"}
    for command, shown in shown_runs(page):
        done = subprocess.run(
            f"({command}) 2>&1", shell=True, cwd=tmp_path, env=environment, capture_output=True
        )
        assert done.stdout.decode() == shown, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
