"""The interpreter may exit while a daemon thread is inside the extension."""

import subprocess
import sys

import pytest

PROGRAM = """
import prunus, threading, time
tree = prunus.Tree([-1] + [0] * 500, range(1, 502), range(502, 1, -1))
def work():
    while True:
        {}
for _ in range(3):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
"""


@pytest.mark.parametrize(
    "call",
    [
        "prunus.best_ratio(tree)",
        "list(prunus.frontier(tree))",
        "prunus.optimize(tree, lambda x, y: x / y)",
    ],
)
def test_a_daemon_thread_does_not_abort_the_exit(call):
    command = [sys.executable, "-c", PROGRAM.format(call)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, done.stderr) == (0, "")
