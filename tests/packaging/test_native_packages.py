"""The installed library, FetchContent and the .deb, each used from outside the checkout."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.packaging

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"


def run(*words, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_consumer(folder, *definitions):
    """Builds the program in the C++ page, and compares what it prints with what the page says."""
    page = (ROOT / "docs/cpp.md").read_text()
    program, printed = re.search(r"```cpp\n(.*?)```\s+```text\n(.*?)```", page, re.S).groups()
    shutil.copytree(Path(__file__).parent / "consumer", folder)
    (folder / "main.cpp").write_text(program)
    run("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", *definitions)
    run("cmake", "--build", folder / "build")
    assert run(folder / "build/consumer") == printed


def test_find_package(tmp_path):
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "prefix")
    check_consumer(tmp_path / "consumer", f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")


def test_fetch_content(tmp_path):
    commit = run("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    source = (f"-DPRUNUS_URL={ROOT.as_uri()}", f"-DPRUNUS_TAG={commit}")
    check_consumer(tmp_path / "consumer", *source, "-DCMAKE_UNITY_BUILD=ON")


@pytest.mark.parametrize("header", sorted(path.name for path in ROOT.glob("include/prunus/*.hpp")))
def test_each_public_header_stands_alone(header):
    source = f"#include <prunus/{header}>"
    run("c++", "-std=c++20", "-fsyntax-only", "-I", ROOT / "include", "-xc++", "-", input=source)


def test_deb(tmp_path):
    run("cpack", "-B", tmp_path, cwd=BUILD)
    (package,) = tmp_path.glob("prunus_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libmuparser", "libgdal", "libproj"))
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    usr = tmp_path / "root/usr"

    town = usr / "share/doc/prunus/examples/town.csv"
    assert json.loads(run(usr / "bin/prunus", "ratio", town, "--json"))["status"] == "optimal"
    best = json.loads(run(usr / "bin/prunus", "ratio", town, "--json"))["ratio"]
    run("ogr2ogr", tmp_path / "town.gpkg", town)
    answer = run(usr / "bin/prunus", "ratio", "town.gpkg", "--json", cwd=tmp_path)
    assert json.loads(answer)["ratio"] == best
    assert "--max-cost" in run("man", "--local-file", usr / "share/man/man1/prunus.1.gz")
    script = 'source "$1"; COMP_WORDS=(prunus budget --max); COMP_CWORD=2; _prunus "$2"'
    script += '; echo "${COMPREPLY[@]}"'
    completion = usr / "share/bash-completion/completions/prunus"
    assert run("bash", "-c", script, "-", completion, usr / "bin/prunus") == "--max-cost\n"


def test_only_files_that_need_gdal_or_proj_load_them():
    assert not re.search("libgdal|libproj", run("ldd", BUILD / "prunus"))
    trace = {"LD_DEBUG": "files"}
    for words in (["town.csv"], ["streets.geojson", "--nodes", "homes.geojson", "--root", "10,52"]):
        command = [BUILD / "prunus", "ratio", *words]
        done = subprocess.run(command, cwd=ROOT / "examples", env=trace, capture_output=True)
        assert done.returncode == 0 and b"libfmt" in done.stderr
        assert not re.search(b"libgdal|libproj", done.stderr)
