import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage

from reportgen import core
from reportgen.core.measures import Similarity, percentile
from tests.core import reference
from tests.core.pictures import flat, picture, pictures, scene, static


@given(pictures())
def test_statistics_equal_scipys(image):
    counts = core.histogram(image)
    mean, std = core.moments(counts)
    assert {"mean": mean, "std": std, "entropy": core.entropy(counts)} == pytest.approx(reference.tone(image))


def test_histogram_of_a_large_view_equals_scipys():
    image = static(600, 701)[::2, ::-1]
    assert_array_equal(core.histogram(image), ndimage.histogram(image, 0, 256, 256))


def test_statistics_on_paper():
    counts = core.histogram(picture([2, 4, 4, 4, 5, 5, 7, 9]))
    assert core.moments(counts) == (5, 2)
    assert core.entropy(core.histogram(picture([0, 0, 7, 255]))) == 1.5


def test_one_level_has_an_entropy_that_prints_without_a_minus():
    assert str(core.entropy(core.histogram(flat(9)))) == "0.0"


@given(pictures(), st.sampled_from([0, 5, 25, 50, 95, 100]))
def test_percentile_is_the_least_level_that_covers_the_share(image, percent):
    covering = [k for k in np.unique(image) if 100 * np.sum(image <= k) >= percent * image.size]
    assert percentile(core.histogram(image), percent) == covering[0]


@given(pictures(), st.integers(0, 99))
def test_psnr_equals_scikit_image(image, seed):
    other = static(*image.shape, seed)
    assert core.psnr(image, other) == pytest.approx(reference.psnr(image, other), abs=1e-10)


def test_psnr_on_paper():
    assert core.psnr(picture([0, 0, 0, 51]), picture([0, 0, 0, 0])) == pytest.approx(20)
    assert core.psnr(scene(), scene()) == math.inf


def test_the_greatest_error_on_a_large_picture_does_not_overflow():
    assert core.psnr(flat(0, (700, 701)), flat(255, (700, 701))) == 0


@pytest.mark.parametrize("shape", [(11, 11), (40, 53), (301, 400), (31, 3001), (3001, 11)], ids=str)
def test_ssim_equals_scikit_image(shape):
    clean = scene(*shape)
    similarity = Similarity(clean)
    for other in (static(*shape), reference.box(clean, 2, "zero"), 255 - clean, clean // 2, flat(255, shape)):
        assert similarity(other) == pytest.approx(reference.ssim(clean, other), abs=reference.SSIM_TOLERANCE)


@given(pictures(11, 20))
def test_ssim_of_any_picture_and_its_mirror_image(image):
    expected = reference.ssim(image, image[::-1])
    assert core.ssim(image, image[::-1]) == pytest.approx(expected, abs=reference.SSIM_TOLERANCE)


@given(pictures(11, 20))
def test_ssim_of_equal_pictures_is_exactly_one(image):
    assert core.ssim(image, image) == 1


def test_ssim_of_flat_pictures_on_paper():
    expected = (2 * 100 * 50 + 6.5025) / (100**2 + 50**2 + 6.5025)
    assert core.ssim(flat(100), flat(50)) == pytest.approx(expected, abs=reference.SSIM_TOLERANCE)


@pytest.mark.parametrize("measure", [core.psnr, core.ssim])
def test_pictures_of_different_shapes_are_refused(measure):
    with pytest.raises(ValueError, match="differ in size"):
        measure(scene(), scene().T)


def test_ssim_needs_one_whole_window():
    with pytest.raises(ValueError, match="11 × 11"):
        core.ssim(flat(0, (10, 40)), flat(0, (10, 40)))
