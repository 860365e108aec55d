"""A student's program for the labs, in SciPy and scikit-image, with a switch for each mistake and habit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage
from skimage.filters import threshold_otsu
from skimage.metrics import structural_similarity

MODES = {"replicate": "nearest", "symmetric": "reflect", "zero": "constant"}
SOBEL = np.array([[-1, 0, 1], [-2, 0, 2], [-1, 0, 1]])
LAPLACE = np.array([[0, -1, 0], [-1, 4, -1], [0, -1, 0]])


@dataclass
class Student:
    pixels: np.ndarray
    seed: int = 1
    bgr: bool = False
    border: str = "replicate"
    offset: bool = False
    shift: bool = False
    upside_down: bool = False
    cut_luma: bool = False
    cut_steps: bool = False
    whole_division: bool = False
    wraps: bool = False
    unrounded: bool = False
    to_even: bool = False
    dtype: type = np.float64
    weights: tuple = (0.299, 0.587, 0.114)

    def round(self, values):
        return np.rint(values) if self.to_even else np.floor(values + 0.5)

    def store(self, values):
        whole = np.trunc(values) if self.cut_steps else self.round(values)
        return (whole % 256 if self.wraps else whole.clip(0, 255)).astype(self.dtype)

    @cached_property
    def rng(self):
        return np.random.default_rng(self.seed)

    @cached_property
    def y(self):
        pixels = self.pixels[:: -1 if self.upside_down else 1, :, :: -1 if self.bgr else 1]
        y = pixels.astype(self.dtype) @ np.array(self.weights, self.dtype)
        return y if self.unrounded else np.floor(y) if self.cut_luma else self.round(y)

    def correlate(self, image, mask):
        return ndimage.correlate(image, np.asarray(mask, self.dtype), mode=MODES[self.border])

    def noisy(self, values):
        return values.clip(0, 255) if self.unrounded else self.store(values)

    def gaussian_noise(self, sigma):
        return self.noisy(self.y + self.rng.normal(0, sigma, self.y.shape))

    def impulse_noise(self, p):
        draw = self.rng.random(self.y.shape)
        return np.where(draw < p, 0, np.where(draw > 1 - p, 255, self.y))

    def noises(self):
        return {
            "impulse": self.impulse_noise(0.025),
            "gaussian": self.gaussian_noise(25.5),
            "speckle": self.noisy(self.y * (1 + self.rng.uniform(-1, 1, self.y.shape) * 0.15**0.5)),
            "poisson": self.noisy(self.rng.poisson(self.y).astype(float)),
            "quantization": self.y // 32 * 32 + 16,
        }

    def box(self, image, radius):
        side = 2 * radius + 1
        return self.store(self.correlate(image, np.ones((side, side))) / side**2)

    def gaussian(self, image, radius, sigma):
        return self.store(ndimage.gaussian_filter(image, sigma, radius=radius, mode=MODES[self.border]))

    def median(self, image, radius):
        return self.store(ndimage.median_filter(image, 2 * radius + 1, mode=MODES[self.border]))

    def harmonic(self, image):
        inverse = ndimage.convolve(
            1 / np.maximum(image, 1e-9), np.ones((3, 3)), mode=MODES[self.border], cval=1e9
        )
        return self.store(9 / inverse)

    def boost(self, alpha):
        mask = LAPLACE + np.pad([[alpha]], 1)
        return self.store(self.correlate(self.y, mask) + self.offset * (alpha - 1) * self.y)

    def gradient(self):
        return self.correlate(self.y, SOBEL), self.correlate(self.y, -SOBEL.T)

    def sobel(self, threshold):
        h, v = self.gradient()
        return 255 * (h**2 + v**2 > threshold**2)

    def quadrants(self):
        h, v = (np.round(g, 3) for g in self.gradient())
        return {
            "blue": (h > 0) & (v >= 0),
            "green": (h <= 0) & (v > 0),
            "red": (h < 0) & (v <= 0),
            "white": (h >= 0) & (v < 0),
        }

    def directions(self):
        masks = self.quadrants()
        return 255 * np.dstack([masks[colour] | masks["white"] for colour in ("red", "green", "blue")])

    def exposures(self):
        half = self.y // 2 if self.whole_division else self.y / 2
        dark, bright = (self.y - 70, self.y + 70) if self.shift else (half, self.y * 2)
        return {"balanced": self.y, "dark": self.store(dark), "bright": self.store(bright)}

    def gamma(self, image, gamma):
        return self.store(255 * (image / 255) ** gamma)

    def equalize(self, image):
        levels = self.store(image).astype(int)
        return self.store(255 * np.bincount(levels.ravel(), minlength=256).cumsum() / image.size)[levels]

    def psnr(self, image):
        return 10 * np.log10(255**2 / np.mean((image - self.y) ** 2))

    def quality(self, image):
        options = {"gaussian_weights": True, "use_sample_covariance": False, "data_range": 255}
        return {"psnr": self.psnr(image), "ssim": structural_similarity(self.y, image, **options)}

    def stats(self, image):
        shares = np.unique(self.store(image), return_counts=True)[1] / image.size
        return {"mean": image.mean(), "std": image.std(), "entropy": -(shares * np.log2(shares)).sum()}

    def noise_gaussian_psnr(self):
        return [{"noise_sigma": s, "psnr": self.psnr(self.gaussian_noise(s))} for s in (1, 10, 30, 50, 80)]

    def box_psnr(self):
        noisy = {sigma: self.gaussian_noise(sigma) for sigma in (1, 10, 30, 50, 80)}
        return [
            {"noise_sigma": sigma, "radius": radius, "psnr": self.psnr(self.box(image, radius))}
            for sigma, image in noisy.items()
            for radius in (1, 2, 3, 4, 5)
        ]

    def gaussian_psnr(self):
        noisy = {sigma: self.gaussian_noise(sigma) for sigma in (1, 10, 30, 50, 80)}
        return [
            {
                "noise_sigma": sigma,
                "radius": r,
                "filter_sigma": s,
                "psnr": self.psnr(self.gaussian(image, r, s)),
            }
            for sigma, image in noisy.items()
            for r in (1, 3, 5)
            for s in (0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)
        ]

    def impulse_median_psnr(self):
        noisy = {p: self.impulse_noise(p) for p in (0.025, 0.125, 0.25)}
        return [
            {"p": p, "radius": radius, "psnr": self.psnr(self.median(image, radius))}
            for p, image in noisy.items()
            for radius in (1, 2)
        ]

    def noise_quality(self):
        return [{"noise": noise} | self.quality(image) for noise, image in self.noises().items()]

    def filter_quality(self):
        return [
            {"noise": noise, "filter": name, "window": 3} | self.quality(result)
            for noise, image in self.noises().items()
            for name, result in [
                ("mean", self.box(image, 1)),
                ("median", self.median(image, 1)),
                ("harmonic", self.harmonic(image)),
            ]
        ]

    def boost_brightness(self):
        pictures = {alpha: self.boost(alpha) for alpha in (1, 1.1, 1.2, 1.3, 1.4, 1.5)}
        return [{"alpha": a, "mean": p.mean(), "white_share": (p == 255).mean()} for a, p in pictures.items()]

    def sobel_thresholds(self):
        return [{"threshold": t, "edge_share": self.sobel(t).mean() / 255} for t in range(30, 211, 30)]

    def direction_shares(self):
        return [{"colour": colour, "share": mask.mean()} for colour, mask in self.quadrants().items()]

    def threshold_series(self):
        return [{"threshold": t, "white_share": (self.y > t).mean()} for t in range(16, 241, 32)]

    def tone_stats(self):
        return [
            {"exposure": name, "transform": transform, "gamma": gamma} | self.stats(result)
            for name, image in self.exposures().items()
            for transform, gamma, result in [
                ("none", "", image),
                ("gamma", 0.5, self.gamma(image, 0.5)),
                ("gamma", 2, self.gamma(image, 2)),
                ("equalize", "", self.equalize(image)),
            ]
        ]

    def iterations(self):
        rows, t = [], (self.y.min() + self.y.max()) / 2
        while not rows or abs(t - rows[-1]["threshold"]) >= 2:
            below, above = self.y[self.y <= t].mean(), self.y[self.y > t].mean()
            rows.append({"step": len(rows) + 1, "threshold": t, "mean_below": below, "mean_above": above})
            t = (below + above) / 2
        return rows

    def thresholds(self):
        y = self.y
        weights = np.maximum(abs(y[1:-1, 2:] - y[1:-1, :-2]), abs(y[2:, 1:-1] - y[:-2, 1:-1]))
        found = {
            "gradient": np.average(y[1:-1, 1:-1], weights=weights),
            "otsu": threshold_otsu(self.store(y).astype(np.uint8)),
        }
        return [{"method": m, "threshold": t, "white_share": (y > t).mean()} for m, t in found.items()]


def saved(image):
    return np.floor(image + 0.5).astype(np.uint8)


PICTURES = {
    "enhancement.source": lambda s: s.y,
    "enhancement.laplace_offset": lambda s: s.store(s.correlate(s.y, LAPLACE) + 128),
    "enhancement.sharpened": lambda s: s.boost(1),
    "enhancement.boost_1.1": lambda s: s.boost(1.1),
    "enhancement.boost_1.5": lambda s: s.boost(1.5),
    "enhancement.sobel_magnitude": lambda s: s.store(np.hypot(*s.gradient())),
    "enhancement.sobel_60": lambda s: s.sobel(60),
    "enhancement.directions": lambda s: s.directions(),
    "enhancement.dark": lambda s: s.exposures()["dark"],
    "enhancement.bright": lambda s: s.exposures()["bright"],
    "enhancement.balanced_gamma_0.5": lambda s: s.gamma(s.y, 0.5),
    "enhancement.dark_gamma_0.5": lambda s: s.gamma(s.exposures()["dark"], 0.5),
    "enhancement.dark_equalized": lambda s: s.equalize(s.exposures()["dark"]),
    "enhancement.binary_112": lambda s: 255 * (s.y > 112),
    "enhancement.noise_gaussian_1": lambda s: s.gaussian_noise(1),
    "enhancement.noise_gaussian_30": lambda s: s.gaussian_noise(30),
    "enhancement.noise_impulse_0.05": lambda s: s.impulse_noise(0.05),
    "filtering.noise_speckle": lambda s: s.noises()["speckle"],
    "filtering.noise_quantization": lambda s: s.noises()["quantization"],
    "intensity.smoothed": lambda s: s.box(s.y, 7),
    "binarization.equalized": lambda s: s.equalize(s.y),
}
TABLES = [
    "enhancement.noise_gaussian_psnr",
    "enhancement.box_psnr",
    "enhancement.gaussian_psnr",
    "enhancement.impulse_median_psnr",
    "enhancement.boost_brightness",
    "enhancement.sobel_thresholds",
    "enhancement.direction_shares",
    "enhancement.threshold_series",
    "enhancement.tone_stats",
    "filtering.noise_quality",
    "filtering.filter_quality",
    "binarization.iterations",
    "binarization.thresholds",
]
BORDERS = {"filtering": "symmetric", "intensity": "zero"}


def work(name, pixels, **switches):
    """The table or the picture of this name, with the border that its lab asks for."""
    lab, _, short = name.partition(".")
    student = Student(pixels, **{"border": BORDERS.get(lab, "replicate")} | switches)
    return saved(PICTURES[name](student)) if name in PICTURES else getattr(student, short)()
