"""The example is what its script writes."""

import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_file_is_the_output_of_its_script():
    made = subprocess.run(
        [sys.executable, EXAMPLES / "make_town.py"], capture_output=True, check=True
    )
    assert made.stdout == (EXAMPLES / "town.csv").read_bytes()
