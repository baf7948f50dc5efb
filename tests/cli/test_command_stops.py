"""A search that stops early still gives a plan and a true bound, and the limits are for the run."""

import os
import pty
import random
import re
import resource
import signal
import subprocess
import time

import pytest
from command_runner import BINARY, HEADER, Result, heed_interrupts
from test_command_budget import subset_sum


def set_cover(sets):
    """Each home is next to three of the depots, which leaves the bound a gap to close."""
    draw = random.Random(sets)
    edges = [("S", f"d{i}", draw.randrange(100, 110)) for i in range(sets)]
    homes = [f"h{i}" for i in range(4 * sets)]
    edges += [(f"d{i}", home, 150) for home in homes for i in draw.sample(range(sets), 3)]
    table = "from,to,cost\n" + "".join(f"{a},{b},{cost}\n" for a, b, cost in edges)
    return table, "id,profit\n" + "".join(f"{home},200\n" for home in homes)


def words_for(prunus, command, sets, *flags):
    edges, homes = set_cover(sets)
    files = prunus.write("in.csv", edges), "--nodes", prunus.write("nodes.csv", homes)
    return [command, *files, "--root", "S", "--root-cost", "100", *map(str, flags)]


QUESTIONS = [("net", "net", ()), ("ratio", "ratio", ()), ("budget", "profit", ("--max-cost", 2000))]


@pytest.mark.parametrize(("command", "field", "flags"), QUESTIONS)
def test_the_best_plan_lies_between_the_value_and_the_bound(prunus, command, field, flags):
    words = words_for(prunus, command, 6, "--json", *flags)
    best = prunus.run(*words, "--time-limit", 200).json
    hasty = prunus.run(*words, "--time-limit", 0).json
    assert best["status"] == "optimal"
    assert hasty[field] <= best[field] <= hasty["bound"]
    assert float(hasty["bound"] - hasty[field]) == pytest.approx(float(hasty["gap"]))
    assert (hasty["status"] == "optimal") == (hasty["gap"] == 0)


def test_the_text_says_how_much_better_a_plan_could_be(prunus):
    out = prunus.run(*words_for(prunus, "net", 150, "--time-limit", "0.1")).out
    value = int(re.search(r"the best net value that was found is (-?\d+)\.", out)[1])
    gap, bound = re.search(r"at most (\d+).*: none has a net value above (\d+)\.", out).groups()
    assert value + int(gap) == int(bound)
    assert "Status: optimal-for-tree" in out and "reached its time limit" in out


def test_an_unproved_frontier_has_a_ceiling(prunus):
    answer = prunus.run(*words_for(prunus, "frontier", 150, "--time-limit", "0.1", "--json")).json

    def best(corners, price):
        return max(corner["profit"] - price * corner["cost"] for corner in corners)

    assert answer["status"] == "optimal-for-tree" and answer["gap"] > 0
    for price in (piece["price_low"] for piece in answer["pieces"]):
        room = best(answer["ceiling"], price) - best(answer["pieces"], price)
        assert -1e-6 <= room <= answer["gap"] + 1e-6


def test_a_gap_ends_a_search_that_time_would_not(prunus):
    words = words_for(prunus, "net", 150, "--time-limit", 1000, "--gap", "0.9")
    answer = prunus.run(*words, "--json").json
    assert 0 < 10 * answer["gap"] <= 9 * answer["net"]
    assert "within --gap" in prunus.run(*words).out


def test_threads_do_not_change_the_plan(prunus):
    words = words_for(prunus, "net", 12, "--output", "plan.csv")
    runs = [(prunus.run(*words, "--threads", count).out, prunus.rows()) for count in (1, 3)]
    assert runs[0] == runs[1]


def test_progress_gives_value_and_bound_until_an_interrupt(prunus):
    words = [BINARY, *words_for(prunus, "net", 150, "--time-limit", 1000, "--json")]
    screen, terminal = pty.openpty()
    pipes = {"stdout": subprocess.PIPE, "stderr": terminal, "text": True}
    with subprocess.Popen(words, cwd=prunus.folder, preexec_fn=heed_interrupts, **pipes) as process:
        os.close(terminal)
        shown = b""
        while not (seen := re.search(rb"best (-?\d+), bound (\d+)\D", shown)):
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate()
        while b"interrupted" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    answer = Result(process.returncode, out, "").json
    assert (process.returncode, answer["status"]) == (0, "optimal-for-tree")
    assert int(seen[1]) <= answer["net"] < answer["bound"] <= int(seen[2])


def hard_areas(count):
    table, half = subset_sum()
    rows = table.splitlines()[1:]
    return "area," + HEADER + "".join(f"{k},{row}\n" for k in range(count) for row in rows), half


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def test_the_time_limit_is_for_the_run(prunus):
    table, half = hard_areas(100)
    flags = ("--by", "area", "--max-cost", half, "--time-limit", "0.2", "--threads", 1)
    before = processor_seconds()
    groups = prunus.solve(table, *flags, command="budget").json["groups"]
    assert processor_seconds() - before < 10  # it would be 20 if each area had the whole limit
    assert {(group["status"], group["bound"]) for group in groups} == {("feasible", half)}


def test_an_area_gets_the_time_that_the_others_leave(prunus):
    table, half = hard_areas(1)
    table += "".join(f"easy {k},r,,1,1\n" for k in range(20))
    flags = ("--by", "area", "--max-cost", half, "--time-limit", 1, "--threads", 1)
    start = time.monotonic()
    groups = prunus.solve(table, *flags, command="budget").json["groups"]
    assert time.monotonic() - start > 0.9  # its first share is a twentieth of that
    assert [group["status"] for group in groups] == ["feasible"] + ["optimal"] * 20


def test_an_interrupt_leaves_an_answer_for_every_area(prunus):
    table, half = hard_areas(5)
    flags = ("--by", "area", "--max-cost", half, "--threads", 2)
    result = prunus.interrupt("budget", prunus.write("in.csv", table), *flags)
    groups, err = result.json["groups"], result.err
    assert [group["bound"] for group in groups] == [half] * 5 and "interrupted" in err
