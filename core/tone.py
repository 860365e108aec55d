"""Changes of tone. A curve is a table of 256 levels; `curve.take(image)` applies it."""

import numpy as np

from .levels import Image, Quantizer, to_levels
from .measures import Histogram, percentile
from .windows import Border, Strip, slide

Anchors = tuple[int, int, int, int]


def gamma_curve(gamma: float, gain: float = 1, *, quantize: Quantizer = to_levels) -> Image:
    """255 · gain · (I / 255)^γ."""
    return quantize(255 * gain * (np.arange(256) / 255) ** gamma)


def anchor_curve(anchors: Anchors, *, quantize: Quantizer = to_levels) -> Image:
    """The broken line through (0, 0), (x1, y1), (x2, y2) and (255, 255)."""
    x1, y1, x2, y2 = anchors
    if not 0 < x1 < x2 < 255:
        raise ValueError("anchor points need 0 < x1 < x2 < 255")
    return quantize(np.interp(np.arange(256), [0, x1, x2, 255], [0, y1, y2, 255]))


def choose_anchors(counts: Histogram) -> Anchors:
    """Send the 5th and 95th percentiles to 13 and 242, kept inside 1..254 and apart."""
    x1 = min(max(percentile(counts, 5), 1), 253)
    x2 = min(max(percentile(counts, 95), x1 + 1), 254)
    return x1, 13, x2, 242


def equalization_curve(counts: Histogram, *, quantize: Quantizer = to_levels) -> Image:
    """Level k goes to round(255 · cdf(k))."""
    return quantize(255 * counts.cumsum() / counts.sum())


def equalize_locally(
    image: Image, radius: int, border: Border = "replicate", *, quantize: Quantizer = to_levels
) -> Image:
    """round(255 · count(g ≤ centre) / n) over the n pixels g of each window."""
    side = 2 * radius + 1
    levels = quantize(255 * np.arange(side**2 + 1) / side**2)

    def work(strip: Strip) -> Image:
        centre = strip.at(radius, radius)
        count = np.zeros(strip.size, np.min_scalar_type(side**2))
        for row, column in np.ndindex(side, side):
            count += (strip.at(row, column) <= centre).view(np.uint8)
        return levels.take(count)

    return slide(image, radius, border, work, np.uint8, pixels=100_000)
