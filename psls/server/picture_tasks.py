"""What the picture worker runs to set a hover."""

from __future__ import annotations

from psls.render.answer import Answer
from psls.render.markdown import to_markdown
from psls.render.typeset import ImageDisplay


def typeset(answer: Answer, colour: str) -> str:
    # VS Code, which this is for, puts the failure's diagnostic at the top of the same hover.
    return to_markdown({**answer, "failure": None}, ImageDisplay(colour))
