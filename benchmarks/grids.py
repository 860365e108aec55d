"""The 190 filter runs of the `enhancement` PSNR grids, through SciPy, OpenCV and our core."""

from collections.abc import Callable
from typing import Any, NamedTuple

import cv2
import numpy as np
from scipy import ndimage

from reportgen import core
from reportgen.core.levels import Image


class Library(NamedTuple):
    box: Callable[[Image, int], Any]
    gaussian: Callable[[Image, int, float], Any]
    median: Callable[[Image, int], Any]
    psnr: Callable[[Any, Any], float]


def _numpy_psnr(reference: Image, image: Any) -> float:
    return float(10 * np.log10(255**2 / np.mean((np.rint(image) - reference.astype(float)) ** 2)))


SCIPY = Library(
    lambda image, r: ndimage.uniform_filter(image, 2 * r + 1, float, mode="nearest"),
    lambda image, r, s: ndimage.gaussian_filter(image, s, output=float, mode="nearest", radius=r),
    lambda image, r: ndimage.median_filter(image, 2 * r + 1, mode="nearest"),
    _numpy_psnr,
)
OPENCV = Library(
    lambda image, r: cv2.blur(image, (2 * r + 1,) * 2, borderType=cv2.BORDER_REPLICATE),
    lambda image, r, s: cv2.GaussianBlur(image, (2 * r + 1,) * 2, s, borderType=cv2.BORDER_REPLICATE),
    lambda image, r: cv2.medianBlur(image, 2 * r + 1),
    cv2.PSNR,
)
OURS = Library(core.box_filter, core.gaussian_filter, core.median_filter, core.psnr)


def prepare(source: Image) -> Callable[[Library], list[float]]:
    """Draws the noise once, outside any timing, and returns the work to be timed."""
    rng = np.random.default_rng(0)
    gaussian = [core.gaussian_noise(source, sigma, rng) for sigma in (1, 10, 30, 50, 80)]
    impulse = [core.impulse_noise(source, p, p, rng) for p in (0.025, 0.05, 0.125, 0.25)]
    radii, widths = range(1, 6), (0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)

    def grids(use: Library) -> list[float]:
        return [
            *(use.psnr(source, use.box(noisy, r)) for noisy in gaussian for r in radii),
            *(
                use.psnr(source, use.gaussian(noisy, r, s))
                for noisy in gaussian
                for r in (1, 3, 5)
                for s in widths
            ),
            *(use.psnr(source, use.median(noisy, r)) for noisy in gaussian + impulse for r in radii),
        ]

    return grids
