"""LaTeX formulas as SVG outlines."""

import re
from functools import lru_cache

import ziamath

from ..errors import InputError

ziamath.config.svg2 = False
ziamath.config.precision = 2


@lru_cache(maxsize=256)
def draw_formula(tex: str, display: bool) -> bytes:
    """Drawn at a type size of 24 units, with the baseline at y = 0."""
    # ziamath sets the columns of a matrix, and the limits of two sums, with no space between them.
    spaced = re.sub(r"(?<!\\)&", r"\\;&\\;", tex).replace(r"} \sum", r"} \; \sum")
    try:
        svg: str = ziamath.Latex(spaced, size=24, inline=not display).svg()
    except Exception as error:  # the parser raises a different class for each kind of slip
        raise InputError(f"The formula ${tex}$ cannot be typeset ({type(error).__name__}).") from None
    return svg.encode()
