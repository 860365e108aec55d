"""8-bit pictures, and the ways into them."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.uint8]
Binary = NDArray[np.bool_]
Floats = NDArray[np.float64]
Array = NDArray[Any]
Quantizer = Callable[[Array], Image]

# 1.1 * 15 is a tie on paper and a hair below one in binary.
_HALF = 0.5 + 1e-9


def to_levels(values: Array) -> Image:
    """Round half up, then clip to 0..255.

    >>> to_levels(np.array([-3, 0.5, 1.49, 300])).tolist()
    [0, 1, 1, 255]
    """
    if values.dtype.kind != "f":
        return np.asarray(values.astype(np.int64).clip(0, 255), dtype=np.uint8)
    raised = values + _HALF
    return np.asarray(raised.clip(0, 255, out=raised), dtype=np.uint8)


def luma(pixels: Image) -> Image:
    """(299 R + 587 G + 114 B + 500) // 1000. A grey picture is returned as it is.

    >>> luma(np.array([[[255, 0, 0]]], dtype=np.uint8)).item()
    76
    """
    if pixels.ndim == 2:
        return pixels
    red, green, blue = (pixels[..., k].astype(np.uint32) for k in range(3))
    return np.asarray((299 * red + 587 * green + 114 * blue + 500) // 1000, dtype=np.uint8)


def from_binary(white: Binary) -> Image:
    """255 where true, 0 elsewhere."""
    return white.astype(np.uint8) * np.uint8(255)


def stretch(values: Array) -> Image:
    """Send the least value to 0 and the greatest to 255; equal values all become 0."""
    low, high = float(values.min()), float(values.max())
    return to_levels((values - low) * (255 / (high - low) if high > low else 0.0))
