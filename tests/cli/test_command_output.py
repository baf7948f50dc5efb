"""Output files: what they hold, and that they appear whole or not at all."""

import os
import pty
import resource
import signal
import subprocess
import time

import pytest
from command_runner import AS_EDGES, BINARY, HEADER, TOWN, TOWN_BEST, heed_interrupts, path_of


def test_the_plan_keeps_the_users_columns(prunus):
    table = ',Note,id,parent,profit,cost,selected,\n0,"a, ""b""\nc",r,NA,1.50,1,x,\n1,,s,r,0,1,x,\n'
    prunus.solve(table, "--output", "plan.csv")
    assert (prunus.folder / "plan.csv").read_text() == (
        'id,parent,Note,profit,cost,selected\nr,,"a, ""b""\nc",1.50,1,1\ns,r,,0,1,0\n'
    )


def test_columns_of_nodes_and_edges_do_not_clash(prunus):
    edges, loads = "id,from,to,cost,name\ne1,a,hub,4,pipe\n", "id,profit,name\na,2,home\n"
    prunus.solve(edges, *AS_EDGES, "--output", "plan.csv", nodes=loads)
    assert prunus.rows()[0] == {
        "id": "a",
        "parent": "hub",
        "profit": "2",
        "name": "home",
        "edge_id": "e1",
        "cost": "4",
        "edge_name": "pipe",
        "selected": "1",
    }


def test_a_plan_is_an_input_too(prunus):
    prunus.solve(TOWN, "--output", "plan.csv")
    assert prunus.run("ratio", "plan.csv", "--json").totals == TOWN_BEST


def test_formulas_get_an_apostrophe_but_numbers_do_not(prunus):
    table = "id,parent,profit,cost,=x\n=1+1,,-5,1,@SUM(A1)\n"
    table += "-2+3,=1+1,-1.5e-3,+1,'=x\n-7,=1+1,1,1,it's\n"
    prunus.solve(table, "--output", "plan.csv")
    assert [
        [row[key] for key in ("id", "parent", "profit", "cost", "'=x")] for row in prunus.rows()
    ] == [
        ["'=1+1", "", "-5", "1", "'@SUM(A1)"],
        ["'-2+3", "'=1+1", "-1.5e-3", "+1", "''=x"],
        ["-7", "'=1+1", "1", "1", "it's"],
    ]
    prunus.solve(table, "--output", "plan.csv", "--raw-text")
    assert prunus.rows()[0]["=x"] == "@SUM(A1)"


@pytest.mark.parametrize("flag", ["--output", "--report"])
@pytest.mark.parametrize("name", ["in.csv", "./in.csv", "soft.csv", "hard.csv", "nodes.csv"])
def test_no_input_is_overwritten(prunus, flag, name):
    prunus.write("in.csv", TOWN)
    (prunus.folder / "soft.csv").symlink_to("in.csv")
    os.link(prunus.folder / "in.csv", prunus.folder / "hard.csv")
    assert "will not be overwritten" in prunus.error(TOWN, flag, name, nodes="id,profit\na,1\n")
    assert (prunus.folder / "in.csv").read_text() == TOWN


def test_nor_is_the_file_on_standard_input(prunus):
    with open(prunus.folder / prunus.write("in.csv", TOWN)) as file:
        assert (
            "overwritten"
            in prunus.run("ratio", "-", "--output", "in.csv", stdin=file, status=2).err
        )


def test_bad_places_for_output(prunus):
    assert "two outputs" in prunus.error(TOWN, "--output", "x", "--report", "./x")
    assert "cannot write in its folder" in prunus.error(TOWN, "--output", "missing/plan.csv")
    assert "is a folder" in prunus.error(TOWN, "--output", ".")


def test_a_link_is_written_through_and_permissions_stay(prunus):
    target = prunus.folder / prunus.write("kept.csv", "old")
    target.chmod(0o600)
    (prunus.folder / "plan.csv").symlink_to("kept.csv")
    prunus.solve(TOWN, "--output", "plan.csv")
    assert (
        prunus.selected("kept.csv") == {"hub", "a", "b"} and target.stat().st_mode & 0o777 == 0o600
    )


def test_an_error_leaves_the_old_output(prunus):
    prunus.write("plan.csv", "old")
    prunus.error(HEADER + "r,,1,0\n", "--output", "plan.csv", status=1)
    assert (prunus.folder / "plan.csv").read_text() == "old"


def test_a_full_disk_leaves_every_output_as_it_was(prunus):
    def limit_file_size():  # the plan fits, and the report does not
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    prunus.write("plan.csv", "old")
    words = ("ratio", prunus.write("in.csv", TOWN), "--output", "plan.csv", "--report", "plan.html")
    assert (
        "plan.html: cannot write it" in prunus.run(*words, preexec_fn=limit_file_size, status=2).err
    )
    assert (
        prunus.files() == ["in.csv", "plan.csv"]
        and (prunus.folder / "plan.csv").read_text() == "old"
    )


def test_a_failed_standard_output_is_an_error(prunus):
    with open(prunus.folder / prunus.write("in.csv", TOWN)) as read_only:
        assert (
            "standard output: cannot write"
            in prunus.run("ratio", "in.csv", stdout=read_only, status=2).err
        )


def test_a_closed_pipe_is_quiet(prunus):
    reader, writer = os.pipe()
    os.close(reader)
    result = prunus.run(
        "ratio", prunus.write("in.csv", TOWN), "--output", "plan.csv", stdout=writer
    )
    os.close(writer)
    assert result.err == "" and len(prunus.rows()) == 4


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_nothing_half_written(prunus, number):
    # The plan is begun first; then the report waits on a pipe that nobody opens.
    os.mkfifo(prunus.folder / "page.html")
    words = [
        BINARY,
        "ratio",
        prunus.write("in.csv", path_of(5000)),
        "--output",
        "plan.csv",
        "--report",
        "page.html",
    ]
    with subprocess.Popen(words, cwd=prunus.folder, preexec_fn=heed_interrupts) as process:
        while process.poll() is None and not any(
            p.stat().st_size for p in prunus.folder.glob(".prunus-*")
        ):
            time.sleep(0.01)
        process.send_signal(number)
    assert process.returncode == -number and prunus.files() == ["in.csv", "page.html"]


def test_progress_shows_on_a_terminal_and_is_erased(prunus):
    screen, terminal = pty.openpty()
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [BINARY, "ratio", "-"], stdin=pipe, stdout=pipe, stderr=terminal
    ) as process:
        shown = os.read(screen, 4096)  # the command waits for its input until this has come
        out, _ = process.communicate(TOWN.encode())
    assert shown.startswith(b"\rprunus: reading...") and b"2.1" in out
    while not shown.endswith(b" \r"):
        shown += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)


def test_the_report_has_the_answer_and_the_warnings(prunus):
    prunus.solve(TOWN + "Mill Lane,c,,1\n", "--report", "plan.html")
    page = (prunus.folder / "plan.html").read_text()
    assert "The best return is 2.1" in page and "1 empty profit" in page and "Mill Lane" in page


def test_amounts_with_decimal_commas_are_written_plain(prunus):
    table = "id;parent;profit;cost;note\nr;;0;1.000;1,5\na;r;2.500 €;15,5;\n"
    made = prunus.solve(table, "--output", "plan.csv")
    assert [(row["profit"], row["cost"], row["note"]) for row in prunus.rows()] == [
        ("0", "1000", "1,5"),
        ("2500", "15.5", ""),
    ]
    assert prunus.run("ratio", "plan.csv", "--json").totals == made.totals


def test_geojson_from_a_table_with_no_coordinates_warns(prunus):
    assert "no geometry" in prunus.solve(TOWN, "--output", "plan.geojson").err
