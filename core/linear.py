"""Linear filters. Masks are applied by correlation, row 0 on top."""

import numpy as np
from numpy.typing import ArrayLike

from .levels import Array, Floats, Image, Quantizer, to_levels
from .windows import Border, Strip, fold, slide, weigh_window

LAPLACE = ((0, -1, 0), (-1, 4, -1), (0, -1, 0))


def correlate(image: Array, mask: ArrayLike, border: Border = "replicate") -> Floats:
    """Σ mask(k, m) · image(y + k, x + m), unrounded, for any mask with odd sides."""
    weights = np.asarray(mask, dtype=np.float64)
    if weights.ndim != 2 or not all(side % 2 for side in weights.shape):
        raise ValueError("a mask needs an odd number of rows and of columns")
    radius = max(weights.shape) // 2
    weights = np.pad(weights, [(radius - side // 2,) * 2 for side in weights.shape])
    groups = [(w, np.argwhere(weights == w).tolist()) for w in set(weights.flat) if w]
    exact = np.int32 if image.dtype == np.uint8 else np.float64

    def work(strip: Strip) -> Floats:
        strip = strip.holding(strip.values.astype(exact))
        total = np.zeros(strip.size)
        for weight, (first, *others) in groups:  # equal weights share one product
            part = strip.at(*first).copy()
            for place in others:
                part += strip.at(*place)
            total += weight * part
        return total

    return slide(image, radius, border, work, np.float64)


def convolve(image: Array, mask: ArrayLike, border: Border = "replicate") -> Floats:
    """Correlation with the mask turned by 180°."""
    return correlate(image, np.flip(np.asarray(mask)), border)


def box_filter(
    image: Image, radius: int, border: Border = "replicate", *, quantize: Quantizer = to_levels
) -> Image:
    """The mean of the window of side 2 · radius + 1."""
    area = (2 * radius + 1) ** 2
    exact = np.min_scalar_type(255 * area)

    def work(strip: Strip) -> Image:
        return quantize(fold(strip.holding(strip.values.astype(exact)), radius, np.add) / area)

    return slide(image, radius, border, work, np.uint8, pixels=48_000)


def gaussian_weights(radius: int, sigma: float) -> Floats:
    """exp(−k² / 2σ²) for k = −radius..radius, over their sum."""
    if sigma <= 0:
        raise ValueError("sigma must be above 0")
    weights: Floats = np.exp(-(np.arange(-radius, radius + 1) ** 2) / (2 * sigma**2))
    return weights / float(weights.sum())


def gaussian_filter(
    image: Image,
    radius: int,
    sigma: float,
    border: Border = "replicate",
    *,
    quantize: Quantizer = to_levels,
) -> Image:
    """Weights exp(−(k² + m²) / 2σ²) over their sum."""
    weights = gaussian_weights(radius, sigma)
    weights = weights[weights > 1e-12]  # the rest cannot reach the result

    def work(strip: Strip) -> Image:
        return quantize(weigh_window(strip.holding(strip.values.astype(np.float64)), weights))

    return slide(image, len(weights) // 2, border, work, np.uint8, pixels=16_000)


def laplace(image: Array, border: Border = "replicate") -> Floats:
    """The signed response L to the mask with centre 4 and four neighbours −1."""
    return correlate(image, LAPLACE, border)


def high_boost(
    image: Array, gain: float, border: Border = "replicate", *, quantize: Quantizer = to_levels
) -> Image:
    """gain · I + L. A gain of 1 is plain Laplace sharpening."""
    mask = np.array(LAPLACE, dtype=np.float64)
    mask[1, 1] += gain
    return quantize(correlate(image, mask, border))
