"""The numbers that bear on the defence questions."""

from reportgen import core

from ..findings import share
from ..model import Findings, Result
from .edges import detect, source_edges
from .filters import against_plain_median
from .noise import with_noise
from .settings import Filtering


def questions(run: Filtering) -> Result:
    s, noisy = run.settings, with_noise(run, "gaussian")
    radius = s.contraharmonic_window // 2
    sobel = source_edges(run, "sobel")
    smoothed = core.gaussian_filter(noisy, 3, 1.5, s.border)
    findings: Findings = {
        "impulse": against_plain_median(run, "impulse")[0],
        "gaussian": against_plain_median(run, "gaussian")[0],
        "arithmetic_psnr": run.psnr(core.contraharmonic_filter(noisy, radius, 0, s.border)),
        "harmonic_psnr": run.psnr(core.contraharmonic_filter(noisy, radius, -1, s.border)),
        "clean_share": share(sobel.mask),
        "noisy_share": share(detect(noisy, "sobel", sobel.threshold, s).mask),
        "smoothed_share": share(detect(smoothed, "sobel", sobel.threshold, s).mask),
    }
    findings["smoothing_helps"] = findings["noisy_share"] > max(
        findings["clean_share"], findings["smoothed_share"]
    )
    return Result(findings=findings)
