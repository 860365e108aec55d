import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage
from skimage import feature

from reportgen import core
from tests.core import reference, reference_edges
from tests.core.pictures import borders, every_border, flat, picture, pictures, scene

OPERATORS = ("roberts", "prewitt", "sobel")
DETECTORS = {
    **{name: lambda image, name=name, **more: core.gradient_edges(image, name, **more) for name in OPERATORS},
    "laplace": core.laplace_edges,
    "log": core.log_edges,
    "canny": core.canny_edges,
}
STEP = picture([[20] * 15 + [220] * 15] * 24)

every_detector = pytest.mark.parametrize("detect", DETECTORS.values(), ids=DETECTORS)


def check(edges, bounds):
    assert edges.threshold == pytest.approx(bounds.threshold)
    bounds.check(edges.mask)


def share_within_a_pixel(mask, other):
    return ndimage.binary_dilation(other, np.ones((3, 3)))[mask].mean()


@every_border
@pytest.mark.parametrize("operator", ["sobel", "prewitt"])
def test_gradient_equals_scipy(operator, border):
    derivative, mode = getattr(ndimage, operator), reference.MODES[border]
    horizontal, vertical = core.gradient(scene(), operator, border)
    assert_array_equal(horizontal, derivative(scene().astype(float), 1, mode=mode))
    assert_array_equal(vertical, -derivative(scene().astype(float), 0, mode=mode))


def test_sobel_on_paper_is_right_minus_left_and_above_minus_below():
    horizontal, vertical = core.gradient(picture([[8, 11, 14], [4, 7, 10], [0, 3, 6]]))
    assert (horizontal[1, 1], vertical[1, 1], core.magnitude(horizontal, vertical)[1, 1]) == (24, 32, 40)


def test_roberts_on_paper():
    rising, falling = core.gradient(picture([[10, 50], [20, 90]]), "roberts")
    assert (abs(rising[0, 0]), abs(falling[0, 0])) == (30, 80)


def test_each_axis_belongs_to_one_quadrant():
    vertical, horizontal = np.mgrid[1:-2:-1, -1:2].astype(float)
    assert core.quadrants(horizontal, vertical).tolist() == [[2, 2, 1], [3, 0, 1], [3, 4, 4]]


@every_border
@pytest.mark.parametrize("threshold", [None, 0, 40])
@pytest.mark.parametrize("operator", OPERATORS)
def test_gradient_edges_are_the_maxima_above_the_threshold(operator, threshold, border):
    bounds = reference_edges.gradient(scene(), operator, border, threshold)
    assert bounds.must.any()
    check(core.gradient_edges(scene(), operator, threshold, border), bounds)


@given(pictures(), st.sampled_from(OPERATORS), st.none() | st.integers(0, 300), borders)
def test_gradient_edges_of_any_picture(image, operator, threshold, border):
    bounds = reference_edges.gradient(image, operator, border, threshold)
    check(core.gradient_edges(image, operator, threshold, border), bounds)


@given(pictures(), st.none() | st.integers(0, 300), borders)
def test_laplace_edges_equal_a_loop(image, threshold, border):
    check(core.laplace_edges(image, threshold, border), reference_edges.laplace(image, border, threshold))


@every_border
@pytest.mark.parametrize(("sigma", "threshold"), [(2, None), (2, 0.5), (0.8, None)])
def test_log_edges_equal_a_loop(sigma, threshold, border):
    bounds = reference_edges.log(scene(), border, threshold, sigma)
    assert bounds.must.any()
    check(core.log_edges(scene(), sigma, threshold, border), bounds)


def test_a_crossing_through_zero_is_marked_on_the_zero():
    assert core.laplace_edges(picture([0, 0, 50, 100, 100])).mask.tolist() == [[0, 0, 1, 0, 0]]


@pytest.mark.parametrize(("detector", "response"), [("prewitt", 600), ("sobel", 800), ("laplace", 400)])
def test_an_edge_must_exceed_the_threshold(detector, response):
    assert DETECTORS[detector](STEP, threshold=response - 1).mask.any()
    assert not DETECTORS[detector](STEP, threshold=response).mask.any()


@every_border
@pytest.mark.parametrize(
    ("sigma", "threshold", "percentile", "ratio"),
    [(2**0.5, None, 70, 0.4), (1, 60, 70, 0.4), (2, None, 90, 0.7)],
)
def test_canny_equals_its_steps_in_scipy(sigma, threshold, percentile, ratio, border):
    image = scene(90, 121)
    bounds = reference_edges.canny(image, border, threshold, sigma, percentile, ratio)
    assert bounds.must.sum() > 0.99 * bounds.may.sum() > 0
    edges = core.canny_edges(image, sigma, threshold, border, high_percentile=percentile, low_ratio=ratio)
    check(edges, bounds)


def canny_agreement(image, border):
    """scikit-image clears the frame and has its own way with zeros, so it is given the border."""
    high = reference_edges.canny(image, border).threshold
    extended = reference.extended(image, 8, border).astype(float)
    theirs = feature.canny(extended, 2**0.5, 0.4 * high, high, mode="nearest")[8:-8, 8:-8]
    ours = core.canny_edges(image, border=border).mask
    return share_within_a_pixel(ours, theirs), share_within_a_pixel(theirs, ours)


@every_border
def test_canny_lies_within_a_pixel_of_scikit_image(border):
    assert min(canny_agreement(scene(150, 201), border)) >= 0.85


@every_detector
@pytest.mark.parametrize("turns", range(4))
def test_a_step_gives_one_thin_line(detect, turns):
    mask = np.rot90(detect(np.rot90(STEP, turns)).mask, -turns)
    assert mask.sum(axis=1).tolist() == [1] * len(STEP)
    assert mask[:, 14].all() or mask[:, 15].all()


@every_detector
@pytest.mark.parametrize("border", ["replicate", "symmetric"])
def test_a_flat_picture_has_no_edges(detect, border):
    for level in (0, 77, 255):
        assert not detect(flat(level), border=border).mask.any()


@every_detector
def test_a_read_only_view_is_read_like_its_copy(detect):
    view = scene()[::-1, ::2]
    view.flags.writeable = False
    assert_array_equal(detect(view).mask, detect(view.copy()).mask)
