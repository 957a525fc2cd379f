"""Formulas as SVG, for the places where LaTeX is not rendered. ziamath is imported on first use."""

from __future__ import annotations

import base64
from functools import lru_cache

from psls.render.answer import Formula
from psls.render.markdown import as_code, escape

# Beyond this a formula is wider than any hover, and slow to set.
_LONGEST_TYPESET = 400
_WIDEST_IMAGE = 720


@lru_cache(maxsize=64)
def to_svg(latex: str, colour: str = "currentColor", size: float = 17) -> str | None:
    """A self-contained SVG with the glyphs as paths, or None if the formula cannot be set."""
    from ziamath.config import config
    from ziamath.zmath import Latex

    config.precision = 2
    try:
        return str(Latex(latex, size=size, color=colour).svg())
    except Exception:  # ziamath and latex2mathml document no exceptions
        return None


class ImageDisplay:
    """A `Display` for one Markdown document: images while the budget lasts, and then code.

    The budget is in characters. VS Code cuts a hover off at 100,000.
    """

    def __init__(self, colour: str, budget: int = 70_000) -> None:
        self._colour, self._budget = colour, budget

    def __call__(self, formula: Formula) -> str:
        if self._budget <= 0 or len(formula["text"]) > _LONGEST_TYPESET:
            return as_code(formula)
        svg = to_svg(formula["latex"], self._colour)
        if svg is None or _width(svg) > _WIDEST_IMAGE:
            return as_code(formula)
        data = base64.b64encode(svg.encode()).decode()
        image = f"![{escape(formula['text'])}](data:image/svg+xml;base64,{data})"
        self._budget -= len(image)
        return image if self._budget >= 0 else as_code(formula)


def _width(svg: str) -> float:
    return float(svg.partition(' width="')[2].partition('"')[0])
