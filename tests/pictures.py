"""Small pictures for tests, drawn from a seed."""

import numpy as np
from PIL import Image
from scipy import ndimage


def scene(width=96, height=64, seed=1):
    """Smooth shading, two hard shapes and a little texture, in colour."""
    rng = np.random.default_rng(seed)
    shading = ndimage.gaussian_filter(rng.normal(size=(height, width, 3)), (6, 6, 0.7))
    pixels = 115 + 40 * shading / shading.std() + rng.normal(0, 3, (height, width, 1))
    pixels[height // 5 : height // 2, width // 6 : width // 3] += 70
    y, x = np.ogrid[:height, :width]
    pixels[np.hypot(y - 0.65 * height, x - 0.7 * width) < min(width, height) / 6] -= 60
    return pixels.clip(0, 255).astype(np.uint8)


def flat(level, width=48, height=32):
    return np.full((height, width), level, np.uint8)


def two_level(low=0, high=255, width=48, height=32):
    pixels = flat(low, width, height)
    pixels[:, width // 2 :] = high
    return pixels


def save(path, pixels=None):
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(scene() if pixels is None else pixels).save(path)
    return path
