"""Runs clang-tidy on every unit of a configured build: tidy.py BUILD_FOLDER."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def tidy(build: Path, unit: str) -> int:
    program = Path(sys.executable).with_name("clang-tidy")
    command = [program, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "-p", build, unit]
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout, done.stderr, flush=True)
    return done.returncode


def main() -> int:
    build = Path(sys.argv[1])
    entries = json.loads((build / "compile_commands.json").read_text())
    ours = [entry for entry in entries if "nanobind-static" not in entry["command"]]
    # A file that the build itself would write is not there yet, and is only data.
    units = [entry["file"] for entry in ours if Path(entry["file"]).exists()]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = sum(status != 0 for status in pool.map(lambda unit: tidy(build, unit), units))
    print(f"clang-tidy: {len(units)} units, {failures} with findings")
    return 1 if failures or not units else 0


if __name__ == "__main__":
    sys.exit(main())
