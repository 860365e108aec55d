import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from skimage.filters import threshold_otsu

from reportgen import core
from reportgen.core.thresholds import central_gradient
from tests.core import reference
from tests.core.pictures import flat, picture, pictures, scene, static

varied = pictures().filter(lambda image: image.min() < image.max())


@pytest.mark.parametrize("image", [scene(), scene() // 3, 255 - scene(), static(60, 61)], ids=range(4))
def test_otsu_equals_scikit_image(image):
    assert core.otsu_threshold(core.histogram(image)) == threshold_otsu(image)


@given(varied)
def test_otsu_is_the_first_threshold_of_greatest_separability(image):
    scores = {t: reference.separability(image, t) for t in np.unique(image).tolist()}
    top = max(scores.values())
    assert core.otsu_threshold(core.histogram(image)) == min(t for t in scores if scores[t] > top - 1e-12)


@pytest.mark.parametrize(("levels", "expected"), [([0, 255], 0), ([254, 255], 254), ([10, 20, 30], 10)])
def test_otsu_takes_the_first_of_equal_maxima(levels, expected):
    assert core.otsu_threshold(core.histogram(picture(levels))) == expected


def test_otsu_does_not_overflow_on_the_largest_picture():
    assert core.otsu_threshold(core.histogram(scene()) * 56_000) == threshold_otsu(scene())


@given(pictures(), st.integers(-1, 255))
def test_separability_equals_its_definition(image, threshold):
    for values in (image, np.sqrt(100.0 * image)):
        assert core.separability(values, threshold) == pytest.approx(
            reference.separability(values, threshold)
        )


@pytest.mark.parametrize(("threshold", "expected"), [(-1, 0), (0, 0.6), (2, 0.8), (3.5, 0.8), (6, 0)])
def test_separability_on_paper(threshold, expected):
    assert core.separability(picture([0, 2, 4, 6]), threshold) == pytest.approx(expected)


@given(varied, st.sampled_from([0.01, 0.5, 2, 10]))
def test_iterations_equal_a_loop_over_the_pixels(image, tolerance):
    steps = core.iterative_threshold(core.histogram(image), tolerance)
    assert_allclose(steps, reference.iterations(image, tolerance))


def test_iterations_on_paper():
    # The level 50 lies on the first threshold and belongs below it.
    steps = core.iterative_threshold(core.histogram(picture([0, 10, 50, 100])))
    assert steps == [(50, 20, 100, 60), (60, 20, 100, 60)]


def test_a_move_of_exactly_the_tolerance_does_not_stop_the_iterations():
    steps = core.iterative_threshold(core.histogram(picture([0, 8, 100])))
    assert steps == [(50, 4, 100, 52), (52, 4, 100, 52)]


def test_a_tolerance_that_could_never_be_met_is_refused():
    with pytest.raises(ValueError, match="tolerance"):
        core.iterative_threshold(core.histogram(scene()), 0)


@given(pictures(smallest=3))
def test_gradient_threshold_equals_a_loop(image):
    weights = reference.central_gradient(image)
    assert_array_equal(central_gradient(image), weights)
    expected = np.average(image, weights=weights) if weights.any() else None
    assert core.gradient_threshold(image) == pytest.approx(expected)


def test_gradient_threshold_on_paper():
    # G is 40 at the level 20 and 90 at the level 50.
    image = picture([[0, 5, 100, 0], [10, 20, 50, 30], [0, 15, 10, 0]])
    assert core.gradient_threshold(image) == (20 * 40 + 50 * 90) / 130


@pytest.mark.parametrize("level", [0, 100, 255])
def test_one_level_has_no_threshold(level):
    counts = core.histogram(flat(level))
    assert core.iterative_threshold(counts) == []
    assert core.otsu_threshold(counts) is None
    assert core.gradient_threshold(flat(level)) is None
