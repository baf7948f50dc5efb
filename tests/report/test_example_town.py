"""The examples are what their scripts write."""

import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_file_is_the_output_of_its_script():
    made = subprocess.run(
        [sys.executable, EXAMPLES / "make_town.py"], capture_output=True, check=True
    )
    assert made.stdout == (EXAMPLES / "town.csv").read_bytes()


def test_the_streets_and_homes_are_the_output_of_their_script(tmp_path):
    subprocess.run([sys.executable, EXAMPLES / "make_streets.py", tmp_path], check=True)
    for name in ("streets.geojson", "homes.geojson"):
        assert (tmp_path / name).read_bytes() == (EXAMPLES / name).read_bytes()
