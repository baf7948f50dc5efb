"""Runs the Python blocks of a Markdown page. As a script, of the page that it is given."""

import doctest
import re
import sys
from pathlib import Path

BLOCK = re.compile(r"^```(?:python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_page(page):
    """The blocks share their names. In one with prompts, the output is checked too."""
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    blocks = list(BLOCK.finditer(text))
    assert blocks, f"{page} has no Python example"
    for block in blocks:
        line = text.count("\n", 0, block.start(1))
        if block[1].startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(block[1], names, page.name, str(page), line)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs
        else:
            exec(compile("\n" * line + block[1], str(page), "exec"), names)


if __name__ == "__main__":
    run_page(Path(sys.argv[1]))
