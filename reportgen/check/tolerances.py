"""How far a right value may lie from ours. docs/check.md gives the method and the measurements."""

import math
from typing import NamedTuple

from .departures import Fit

DEVIATIONS = 6

_PHOTO = 768 * 512
_ROUNDING = 1 / 12  # the mean squared error that rounding to whole levels adds


class _Slack(NamedTuple):
    tolerable: float
    tight: float

    def at(self, fit: Fit) -> float:
        return {Fit.TOLERABLE: self.tolerable, Fit.CLOSE: 1.5 * self.tight, Fit.TIGHT: self.tight}[fit]


_NOISY = {"psnr": _Slack(0.2, 0.06), "ssim": _Slack(0.006, 0.002), "share": _Slack(0.003, 0.001)}
_STEADY = {
    "level": _Slack(0.15, 0.005),
    "entropy": _Slack(0.02, 0.001),
    "separability": _Slack(0.002, 0.0001),
    "share": _Slack(0.001, 0.00002),
}


def is_share(column: str) -> bool:
    return column.endswith("share")


def is_fraction(column: str) -> bool:
    return is_share(column) or column in ("ssim", "separability")


def noise_slack(column: str, pixels: int, fit: Fit) -> float:
    """Chance moves a mean over the pixels in inverse proportion to the root of their number."""
    return _NOISY["share" if is_share(column) else column].at(fit) * max(math.sqrt(_PHOTO / pixels), 0.5)


def count_draws(pixels: int) -> int:
    """On a small picture rare events weigh more, and draws cost less."""
    return min(max(12 * _PHOTO // pixels, 12), 36)


def steady_slack(column: str, value: float, fit: Fit) -> float:
    """For a value that does not depend on noise."""
    slack = _STEADY.get("share" if is_share(column) else column)
    return slack.at(fit) if slack else _STEADY["level"].at(fit) * min(max(abs(value), 1) / 10, 1)


def unrounded_range(psnr: float) -> tuple[float, float]:
    """The PSNR of programs that round once more than ours, and less often or never."""
    error = 255**2 / 10 ** (psnr / 10)
    least = error - min(max(error / 13, _ROUNDING), 3 * _ROUNDING)
    return _decibels(error + _ROUNDING), _decibels(least)


def _decibels(error: float) -> float:
    return 10 * math.log10(255**2 / error) if error > 0 else math.inf
