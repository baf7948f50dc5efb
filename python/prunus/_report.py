"""The page that the command's --report writes."""

from __future__ import annotations

import os
import secrets
import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._columns import packed
from ._network import Network
from ._parts import Sketch
from ._plot import places_of

if TYPE_CHECKING:
    from ._plan import Plan


def page(plan: Plan, title: str, pos: Any, limits: _core.Limits) -> bytes:
    tree, question, parts = plan._tree, plan._question(), plan._tree._parts
    made = _core.Page()
    made.title = _text(title) or type(tree).__name__
    made.ids = [_text(node) for node in parts.ids.array.tolist()]
    made.ask(question.name, question.amount, question.checked, _core.Sense[question.sense])
    made.status = _core.Status[plan.status.replace("-", "_")]
    made.bound = plan._details.get("bound")
    if "value" in plan._details and question.name != "ratio":
        made.sentence = f"The objective has the value {plan._details['value']:.7g}."
    elif question.checked and plan.gap:
        made.sentence = f"The plan is valid, and at most {float(plan.gap):.7g} short of the best."
    elif question.checked:
        made.sentence = "The plan is valid, and none that was found is better."
    elif question.name == "other":
        made.sentence = f"The plan has {plan._summary()}."
    sketch = tree._parts.sketch if isinstance(tree, Network) else None
    if pos is not None:
        sketch = Sketch.straight(places_of(parts, pos), 0)
    if sketch:
        starts = sketch.starts if len(sketch.points) else sketch.starts[:0]
        places, points = (packed(each, np.float64) for each in (sketch.places, sketch.points))
        made.place(places, points, starts, sketch.degrees)
    with parts.ids.naming():
        if not isinstance(tree, Network):
            return made.of_tree(tree._parts.core, plan.selected.view(np.uint8))
        made.warnings, made.notes = (
            list(map(_text, each)) for each in (tree._parts.warnings, tree._parts.notes)
        )
        made.markings = list(tree._parts.markings)
        return made.of_network(tree._parts.core, limits)


def _text(value: object) -> str:
    return str(value).encode(errors="replace").decode()


def write(path: str | os.PathLike[str], data: bytes) -> None:
    """Whole or not at all, and through a link."""
    target = Path(path)
    if target.exists() and not target.is_file():
        target.write_bytes(data)
        return
    target = target.resolve()
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
