"""The six detectors by SciPy and plain loops. Nothing here imports reportgen."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from tests.core import reference

ROUNDING = 1e-6


class Bounds(NamedTuple):
    """Thinning may keep either of two equal neighbours, so an answer lies between two masks."""

    threshold: float
    must: np.ndarray
    may: np.ndarray

    def check(self, mask):
        np.testing.assert_array_equal(np.argwhere(self.must & ~mask), np.empty((0, 2)), "edges are missing")
        np.testing.assert_array_equal(np.argwhere(mask & ~self.may), np.empty((0, 2)), "edges are false")


def _differences(image, operator, border):
    """The squared gradient, and how fast the picture changes along a row and along a column."""
    if operator == "roberts":
        g = reference.extended(image, 1, border)[1:, 1:].astype(float)
        here, right, below, opposite = g[:-1, :-1], g[:-1, 1:], g[1:, :-1], g[1:, 1:]
        square = (here - opposite) ** 2 + (right - below) ** 2
        return square, right + opposite - here - below, below + opposite - here - right
    derivative = getattr(ndimage, operator)
    across, down = (derivative(image.astype(float), axis, mode=reference.MODES[border]) for axis in (1, 0))
    return across**2 + down**2, across, down


def gradient(image, operator, border, threshold=None):
    square, across, down = _differences(image, operator, border)
    cutoff = (6 if operator == "roberts" else 4) * square.mean() if threshold is None else threshold**2
    must, may, framed = np.zeros(image.shape, bool), np.zeros(image.shape, bool), np.pad(square, 1)
    for y, x in np.argwhere(square > cutoff):
        rivals = []
        if abs(across[y, x]) >= abs(down[y, x]):
            rivals.append(max(framed[y + 1, x], framed[y + 1, x + 2]))
        if abs(down[y, x]) >= abs(across[y, x]):
            rivals.append(max(framed[y, x + 1], framed[y + 2, x + 1]))
        must[y, x], may[y, x] = square[y, x] > max(rivals), square[y, x] >= min(rivals)
    return Bounds(math.sqrt(cutoff), must, may)


def _crossings(response, threshold):
    """As in MATLAB, a crossing is marked on its negative side, or on the zero in its middle."""
    jump = 0.75 * abs(response).mean() if threshold is None else threshold
    response = np.where(abs(response) < ROUNDING, 0, response)
    mask = np.zeros(response.shape, bool)
    for lines, marks in [(response, mask), (response.T, mask.T)]:
        for line, marked in zip(lines.tolist(), marks, strict=True):
            for k in range(len(line) - 1):
                a, b = line[k : k + 2]
                if a * b < 0 and abs(a - b) > jump:
                    marked[k if a < 0 else k + 1] = True
                if k and a == 0 and line[k - 1] * b < 0 and abs(line[k - 1] - b) > jump:
                    marked[k] = True
    return Bounds(jump, mask, mask)


def laplace(image, border, threshold=None):
    return _crossings(ndimage.laplace(image.astype(float), mode=reference.MODES[border]), threshold)


def log(image, border, threshold=None, sigma=2):
    radius = math.ceil(3 * sigma)
    y, x = np.mgrid[-radius : radius + 1, -radius : radius + 1]
    bell = np.exp(-(x**2 + y**2) / (2 * sigma**2))
    mask = bell / bell.sum() * (x**2 + y**2 - 2 * sigma**2) / sigma**4
    return _crossings(reference.correlate(image, mask - mask.mean(), border), threshold)


def hysteresis(weak, strong):
    labels, _ = ndimage.label(weak, np.ones((3, 3)))
    return np.isin(labels, labels[weak & strong])


def canny(image, border, threshold=None, sigma=2**0.5, percentile=70, ratio=0.4):
    radius, mode = math.ceil(4 * sigma), reference.MODES[border]
    smooth = ndimage.gaussian_filter(image.astype(float), sigma, radius=radius, mode=mode)
    right, up = reference.sobel(smooth, border)
    strength = reference.length(right, up)
    high = np.percentile(strength, percentile) if threshold is None else threshold
    step = np.array([-up, right]) / np.maximum(np.maximum(abs(right), abs(up)), ROUNDING)
    ahead, behind = (
        ndimage.map_coordinates(strength, np.indices(image.shape) + way, order=1, mode="grid-constant")
        for way in (step, -step)
    )
    must, may = (
        hysteresis(strength > np.maximum(ahead, behind).clip(ratio * high) + slack, strength > high + slack)
        for slack in (ROUNDING, -ROUNDING)
    )
    return Bounds(high, must, may)
