from collections import defaultdict
from types import SimpleNamespace

import numpy as np
import pytest

from tests.core import reference, reference_edges
from tests.core.pictures import flat, scene
from tests.labs.built import build, check_reach, each_change, quality

NOISES = ("impulse", "gaussian", "speckle", "poisson", "quantization")
ASSIGNMENT = {
    "border": "symmetric",
    "quantization_step": 32,
    "windows": [3, 5],
    "gaussian_sigma": None,
    "ranks": [25, 75],
    "centre_weight": 3,
    "median_weights": None,
    "contraharmonic_window": 3,
    "orders": [1.5, 0, -0.5, -1],
    "max_window": 11,
    "edge_thresholds": {},
    "log_sigma": 2,
    "canny_sigma": 2**0.5,
    "canny_percentile": 70,
    "canny_ratio": 0.4,
}
SHORT = {"windows": [3], "orders": [1.5]}
SMALL = scene(22, 27)


def filtered(noisy, window, s):
    radius, weights = window // 2, np.ones((window, window), int)
    weights[radius, radius] = s.centre_weight
    if np.shape(s.median_weights) == weights.shape:
        weights = s.median_weights
    return {
        "mean": reference.box(noisy, radius, s.border),
        "median": reference.median(noisy, radius, s.border),
        "min": reference.rank(noisy, radius, 0, s.border),
        "max": reference.rank(noisy, radius, -1, s.border),
        "gaussian": reference.gaussian(noisy, radius, s.gaussian_sigma or (window - 1) / 4, s.border),
        "geometric": reference.geometric(noisy, radius, s.border),
        "harmonic": reference.harmonic(noisy, radius, s.border),
        **{f"rank_{p:g}": reference.percentile(noisy, radius, p, s.border) for p in s.ranks},
        "weighted_median": reference.weighted_median(noisy, weights, s.border),
        "wiener": reference.wiener(noisy, radius, s.border),
    }


def expect_filters(source, noise, noisy, s, tables, pictures):
    rows = []
    for window in s.windows:
        for name, image in filtered(noisy, window, s).items():
            pictures.setdefault(f"{noise}_{name}", image)
            rows.append({"noise": noise, "filter": name, "window": window} | quality(source, image))
    tables["filter_quality"] += rows
    for order in s.orders:
        image = reference.contraharmonic(noisy, s.contraharmonic_window // 2, order, s.border)
        pictures[f"{noise}_contraharmonic_{order:g}"] = image
        extremes = {"salt_share": np.mean(image == 255), "pepper_share": np.mean(image == 0)}
        tables["contraharmonic_quality"].append(
            {"noise": noise, "order": order} | quality(source, image) | extremes
        )
    image = pictures[f"{noise}_adaptive"] = reference.adaptive_median(noisy, s.max_window // 2, s.border)
    tables["adaptive_quality"].append({"noise": noise} | quality(source, image))


def best_filters(rows, named):
    """The assignment does not rank equal filters of one window, so there the lab's own choice stands."""
    return [
        max(
            (row for row in rows if row["noise"] == noise),
            key=lambda row: (row["psnr"], -row["window"], row["filter"] == named[row["noise"]]),
        )
        for noise in NOISES
    ]


def expect_edges(saved, s, tables, pictures):
    source, named = saved["source"], s.edge_thresholds.get
    detectors = {
        **{
            name: reference_edges.gradient(source, name, s.border, named(name))
            for name in ("roberts", "prewitt", "sobel")
        },
        "laplace": reference_edges.laplace(source, s.border, named("laplace")),
        "log": reference_edges.log(source, s.border, named("log"), s.log_sigma),
        "canny": reference_edges.canny(
            source, s.border, named("canny"), s.canny_sigma, s.canny_percentile, s.canny_ratio
        ),
    }
    for name, bounds in detectors.items():
        edges = saved[f"edges_{name}"] == 255
        pictures |= {f"edges_{name}": bounds, f"edges_{name}_inverted": reference.binary(~edges)}
        row = {"detector": name, "threshold": bounds.threshold, "edge_share": edges.mean()}
        tables["edge_detectors"].append(row)


def recomputed(image, output, own):
    built, s = build(image, "filtering", output, own), SimpleNamespace(**ASSIGNMENT | own)
    step, tables = s.quantization_step, defaultdict(list)
    pictures = {"source": image, "noise_quantization": image // step * step + step // 2}
    for noise in NOISES:
        noisy = built.pictures[f"noise_{noise}"]
        tables["noise_quality"].append({"noise": noise} | quality(image, noisy))
        expect_filters(image, noise, noisy, s, tables, pictures)
    named = {row["noise"]: row["filter"] for row in built.tables["best_filters"]}
    tables["best_filters"] = best_filters(tables["filter_quality"], named)
    expect_edges(built.pictures, s, tables, pictures)
    built.check(tables, pictures)
    return built


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    return build(SMALL, "filtering", tmp_path_factory.mktemp("base"), SHORT)


def test_the_assignment_as_set(tmp_path):
    built = recomputed(scene(), tmp_path, {})
    assert len(built.tables["filter_quality"]) == 5 * 11 * 2
    assert min(built.column("edge_detectors", "edge_share")) > 0


def of_noise(noise):
    return f"noise_{noise} {noise}_* *_quality"


FILTERED = " ".join(f"{noise}_*" for noise in NOISES) + " filter_quality best_filters"
THRESHOLDS = {"roberts": 30, "prewitt": 90, "sobel": 0, "laplace": 60, "log": 0.5, "canny": 250}


@each_change(
    ({"border": "zero"}, f"{FILTERED} contraharmonic_quality adaptive_quality edge*"),
    ({"border": "replicate"}, "*_adaptive adaptive_quality edges_log* edges_canny* edge_detectors"),
    ({"impulse_density": 0.6}, f"{of_noise('impulse')} best_filters"),
    ({"gaussian_variance": 0.04}, f"{of_noise('gaussian')} best_filters"),
    ({"speckle_variance": 0.2}, f"{of_noise('speckle')} best_filters"),
    ({"quantization_step": 64}, f"{of_noise('quantization')} best_filters"),
    ({"windows": [7, 3]}, FILTERED.removesuffix(" best_filters")),
    ({"gaussian_sigma": 0.3}, "[!n]*_gaussian filter_quality best_filters"),
    ({"ranks": [12.5, 75]}, "*_rank_25 *_rank_12.5 filter_quality"),
    ({"centre_weight": 5}, "*_weighted_median filter_quality best_filters"),
    ({"median_weights": [[0, 4, 1], [2, 3, 0], [0, 1, 0]]}, "*_weighted_median filter_quality best_filters"),
    ({"contraharmonic_window": 5}, "*_contraharmonic_1.5 contraharmonic_quality"),
    ({"orders": [1.5, -2]}, "*_contraharmonic_-2 contraharmonic_quality"),
    ({"max_window": 3}, "*_adaptive adaptive_quality"),
    ({"edge_thresholds": THRESHOLDS}, " ".join(["edge_detectors", *(f"edges_{d}*" for d in THRESHOLDS)])),
    ({"edge_thresholds": {"sobel": 100}}, "edges_sobel* edge_detectors"),
    ({"log_sigma": 1}, "edges_log* edge_detectors"),
    ({"canny_sigma": 0.7}, "edges_canny* edge_detectors"),
    ({"canny_percentile": 97}, "edges_canny* edge_detectors"),
    ({"canny_ratio": 1}, "edges_canny* edge_detectors"),
)
def test_a_setting_changes_its_own_results_and_no_others(change, reach, base, tmp_path):
    check_reach(recomputed(SMALL, tmp_path, SHORT | change), base, reach)


def test_the_ranks_0_50_and_100_are_min_median_and_max(tmp_path):
    saved = build(SMALL, "filtering", tmp_path, SHORT | {"ranks": [0, 50, 100]}).pictures
    for percent, name in [(0, "min"), (50, "median"), (100, "max")]:
        np.testing.assert_array_equal(saved[f"gaussian_rank_{percent}"], saved[f"gaussian_{name}"])


@pytest.mark.parametrize("level", [0, 255])
def test_one_level_has_no_edges(level, tmp_path):
    assert recomputed(flat(level), tmp_path, SHORT).column("edge_detectors", "edge_share") == [0] * 6


def test_equal_filters_take_the_smallest_window(tmp_path):
    # The level 112 is the middle of its cell, so quantisation and then every filter keep it.
    built = build(flat(112), "filtering", tmp_path, {"windows": [7, 3, 5]})
    (best,) = (row for row in built.tables["best_filters"] if row["noise"] == "quantization")
    assert (best["window"], best["psnr"]) == (3, np.inf)
