"""Output to descriptors, links, pipes and other people's files; and input at its edges."""

import gzip
import os
import resource
import subprocess

import pytest
from command_runner import BINARY, HEADER, TOWN, TOWN_BEST, path_of, star


def shell(prunus, line):
    prunus.write("t.csv", TOWN)
    words = ["bash", "-c", f'"$0" ratio t.csv {line}', BINARY]
    return subprocess.run(words, cwd=prunus.folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    "line",
    ["/dev/stderr 2>>log", "/dev/stdout >>log", "/dev/fd/5 5>>log", "log 2>>log", "log >>log"],
)
def test_a_file_that_the_caller_opened_is_added_to(prunus, line):
    prunus.write("log", "earlier\n")
    assert shell(prunus, f"--output {line}").returncode == 0
    assert (prunus.folder / "log").read_text().startswith("earlier\nid,parent,")


def test_a_descriptor_that_the_caller_did_not_open_is_refused(prunus):
    done = shell(prunus, "--output plan.csv --report /dev/fd/3")
    assert done.returncode == 2 and "/dev/fd/3: cannot write it" in done.stderr
    assert prunus.files() == ["t.csv"]


def test_dangling_links_are_written_through(prunus):
    (prunus.folder / "in").mkdir()
    (prunus.folder / "plan.csv").symlink_to("in/next.csv")
    (prunus.folder / "in/next.csv").symlink_to("last.csv")
    prunus.solve(TOWN, "--output", "plan.csv")
    assert (prunus.folder / "plan.csv").is_symlink()
    assert prunus.selected("in/last.csv") == {"hub", "a", "b"}


def test_a_loop_of_links_is_refused(prunus):
    (prunus.folder / "plan.csv").symlink_to("plan.csv")
    assert "plan.csv: cannot write it" in prunus.error(TOWN, "--output", "plan.csv")
    assert (prunus.folder / "plan.csv").is_symlink()


@pytest.mark.parametrize(("closed", "status"), [(">&-", 2), ("2>&-", 0), ("<&- >&- 2>&-", 2)])
def test_closed_streams_do_not_leak_into_the_plan(prunus, closed, status):
    shell(prunus, "--output right.csv")
    assert shell(prunus, f"--output plan.csv {closed}").returncode == status
    assert (prunus.folder / "plan.csv").read_text() == (prunus.folder / "right.csv").read_text()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_replaced_file_keeps_its_owner(prunus):
    plan = prunus.folder / prunus.write("plan.csv", "old")
    os.chown(plan, 1234, 4321)
    prunus.solve(TOWN, "--output", "plan.csv")
    assert (plan.stat().st_uid, plan.stat().st_gid) == (1234, 4321) and prunus.selected()


def test_a_replaced_file_keeps_its_other_names(prunus):
    os.link(prunus.folder / prunus.write("plan.csv", "old\n" * 999), prunus.folder / "twin.csv")
    prunus.solve(TOWN, "--output", "plan.csv")
    assert len(prunus.rows("twin.csv")) == 4
    assert prunus.files() == ["in.csv", "plan.csv", "twin.csv"]


def test_the_report_is_written_though_the_plan_is_not_read(prunus):
    reader, writer = os.pipe()
    os.close(reader)
    words = ("--output", "/dev/stdout", "--report", "page.html")
    prunus.run("ratio", prunus.write("t.csv", path_of(3000)), *words, stdout=writer)
    os.close(writer)
    assert (prunus.folder / "page.html").read_text().rstrip().endswith("</html>")


def test_bytes_after_gzip_data(prunus):
    result = prunus.solve(gzip.compress(TOWN.encode()) + b"trailer")
    assert result.totals == TOWN_BEST and "followed by 7 bytes" in result.err


def test_the_last_letter_of_a_file_survives_its_encoding(prunus):
    table = "id,parent,profit,cost,town\na,,1,1,Hue"
    prunus.solve(table, "--encoding", "windows-1258", "--output", "plan.csv")
    assert prunus.rows()[0]["town"] == "Hue"


def test_a_dash_is_zero(prunus):
    assert prunus.total(star([" -   ", "\u2013", "\u2014", "5"])).json["profit"] == 5
    assert prunus.total(HEADER + "-,,1,-\n", "--output", "plan.csv").totals == (1, 0, 1)
    assert prunus.selected() == {"-"}


@pytest.mark.parametrize("number", ["1e-401", "1e401", "1/1e401", "0." + "1" * 1001])
@pytest.mark.parametrize("flag", ["--cost-scale", "--root-cost", "--snap"])
def test_numbers_in_options_have_the_limits_of_cells(prunus, flag, number):
    assert "past the limits" in prunus.error(TOWN, flag, number)


def test_numbers_in_options_at_the_limits(prunus):
    assert prunus.solve(TOWN, "--cost-scale", "1e-400", "--profit-scale", "1e400").totals[2] == 3


def test_too_large_a_map_is_not_called_invalid(prunus):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (150 << 20, 150 << 20))

    if subprocess.run([BINARY, "-V"], preexec_fn=limit, capture_output=True).returncode != 0:
        pytest.skip("a sanitizer needs more address space")
    name = prunus.write("big.geojson", '{"features": [' + " " * (30 << 20) + "]}")
    result = prunus.run("ratio", name, "--threads", "1", preexec_fn=limit, status=2)
    assert "not enough memory" in result.err
