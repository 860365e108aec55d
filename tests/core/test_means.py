import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import signal

from reportgen import core
from tests.core import reference
from tests.core.pictures import borders, every_border, flat, picture, pictures, scene, static

radii = st.integers(0, 4)
orders = st.sampled_from([-50, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 50])

POWERS = picture([[1, 2, 4], [8, 16, 32], [64, 128, 128]])


@given(pictures(), radii, borders)
def test_geometric_equals_a_loop(image, radius, border):
    expected = reference.geometric(image, radius, border)
    assert_array_equal(core.geometric_filter(image, radius, border), expected)


@given(pictures(), radii, borders)
def test_harmonic_equals_a_loop(image, radius, border):
    assert_array_equal(core.harmonic_filter(image, radius, border), reference.harmonic(image, radius, border))


@given(pictures(), radii, orders, borders)
def test_contraharmonic_equals_a_loop(image, radius, order, border):
    expected = reference.contraharmonic(image, radius, order, border)
    assert_array_equal(core.contraharmonic_filter(image, radius, order, border), expected)


@given(pictures(), radii, borders)
def test_wiener_equals_its_formula(image, radius, border):
    assert_array_equal(core.wiener_filter(image, radius, border), reference.wiener(image, radius, border))


@pytest.mark.parametrize("radius", [1, 2, 4])
def test_wiener_equals_scipy_which_pads_with_zeros(radius):
    image = static(40, 53) // 8 + scene() // 2
    expected = reference.levels(signal.wiener(image.astype(float), 2 * radius + 1))
    assert_array_equal(core.wiener_filter(image, radius, "zero"), expected)


@every_border
def test_wiener_equals_scipy_on_an_extended_picture(border):
    image = static(40, 53) // 8 + scene() // 2
    noise = reference.windows(image, 2, border).var(axis=2).mean()
    expected = signal.wiener(reference.extended(image, 2, border).astype(float), 5, noise)[2:-2, 2:-2]
    assert_array_equal(core.wiener_filter(image, 2, border), reference.levels(expected))


def test_wiener_sums_of_a_huge_window_do_not_overflow():
    image = picture([[0, 255, 255], [255, 255, 255], [255, 255, 255]])
    assert_array_equal(core.wiener_filter(image, 200), reference.wiener(image, 200, "replicate"))


def test_wiener_on_paper():
    # Local means 0, 30, 30, 30, 0 and variances 0, 1800, 1800, 1800, 0: ν = 1080 and the gain is 0.4.
    assert core.wiener_filter(picture([0, 0, 90, 0, 0]), 1).tolist() == [[0, 18, 54, 18, 0]]


def test_means_on_paper():
    assert core.geometric_filter(POWERS, 1)[1, 1] == 15  # 2^(35 / 9) = 14.8
    assert core.harmonic_filter(POWERS, 1)[1, 1] == 5  # 9 / (63 / 32) = 4.57
    assert core.contraharmonic_filter(POWERS, 1, 0)[1, 1] == 43  # 383 / 9
    assert core.contraharmonic_filter(POWERS, 1, 1)[1, 1] == 100  # 38229 / 383


def test_one_zero_blackens_its_window_unless_the_order_is_positive():
    image, blot = flat(200), flat(200)
    image[5, 5] = blot[4:7, 4:7] = 0
    assert_array_equal(core.geometric_filter(image, 1), blot)
    assert_array_equal(core.harmonic_filter(image, 1), blot)
    assert_array_equal(core.contraharmonic_filter(image, 1, -0.5), blot)
    assert_array_equal(core.contraharmonic_filter(image, 1, 1.5), flat(200))


@pytest.mark.parametrize("order", [-50, -1, -0.5, 0, 1.5, 50])
def test_a_black_window_stays_black_at_any_order(order):
    assert not np.any(core.contraharmonic_filter(flat(0), 1, order))
