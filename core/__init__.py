"""The labs' algorithms in NumPy. Pictures are 2-D `uint8` arrays, never changed in place."""

from .edges import (
    canny_edges,
    gradient,
    gradient_edges,
    laplace_edges,
    log_edges,
    magnitude,
    quadrants,
)
from .levels import luma, to_levels
from .linear import box_filter, convolve, correlate, gaussian_filter, high_boost, laplace
from .means import contraharmonic_filter, geometric_filter, harmonic_filter, wiener_filter
from .measures import entropy, histogram, moments, psnr, ssim
from .noise import (
    gaussian_noise,
    impulse_noise,
    poisson_noise,
    quantization_noise,
    speckle_noise,
)
from .rank import (
    adaptive_median_filter,
    median_filter,
    percentile_filter,
    weighted_median_filter,
)
from .thresholds import gradient_threshold, iterative_threshold, otsu_threshold, separability
from .tone import (
    anchor_curve,
    choose_anchors,
    equalization_curve,
    equalize_locally,
    gamma_curve,
)

__all__ = [
    "adaptive_median_filter",
    "anchor_curve",
    "box_filter",
    "canny_edges",
    "choose_anchors",
    "contraharmonic_filter",
    "convolve",
    "correlate",
    "entropy",
    "equalization_curve",
    "equalize_locally",
    "gamma_curve",
    "gaussian_filter",
    "gaussian_noise",
    "geometric_filter",
    "gradient",
    "gradient_edges",
    "gradient_threshold",
    "harmonic_filter",
    "high_boost",
    "histogram",
    "impulse_noise",
    "iterative_threshold",
    "laplace",
    "laplace_edges",
    "log_edges",
    "luma",
    "magnitude",
    "median_filter",
    "moments",
    "otsu_threshold",
    "percentile_filter",
    "poisson_noise",
    "psnr",
    "quadrants",
    "quantization_noise",
    "separability",
    "speckle_noise",
    "ssim",
    "to_levels",
    "weighted_median_filter",
    "wiener_filter",
]
