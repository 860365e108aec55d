"""Noise is judged by its statistics, within about five standard errors."""

import math

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.testing import assert_array_equal
from scipy import stats

from reportgen import core
from reportgen.core.noise import box_muller
from tests.core.pictures import flat, picture, scene

SHAPE = (401, 499)
COUNT = math.prod(SHAPE)

NOISES = {
    "gaussian": lambda image, rng: core.gaussian_noise(image, 10, rng),
    "impulse": lambda image, rng: core.impulse_noise(image, 0.1, 0.1, rng),
    "speckle": lambda image, rng: core.speckle_noise(image, 0.05, rng),
    "poisson": core.poisson_noise,
}
every_noise = pytest.mark.parametrize("add", NOISES.values(), ids=NOISES)


def assert_rounded_and_clipped_from(noisy, law):
    """By the Dvoretzky–Kiefer–Wolfowitz bound, chance fails this less than once in 100,000."""
    observed = np.bincount(noisy.ravel(), minlength=256).cumsum()[:255] / noisy.size
    assert abs(observed - law.cdf(np.arange(255) + 0.5)).max() < 2.5 / math.sqrt(noisy.size)


def test_box_muller_is_standard_normal_into_the_tails():
    values = box_muller(SHAPE, default_rng(0)).ravel()
    assert stats.kstest(values, "norm").pvalue > 0.001
    tails = 2 * stats.norm.sf(3) * COUNT
    assert np.sum(abs(values) > 3) == pytest.approx(tails, abs=5 * math.sqrt(tails))


def test_box_muller_on_paper_even_at_the_end_of_the_uniform_range():
    class Constant:
        def __init__(self, value):
            self.random = lambda shape: np.full(shape, value)

    assert box_muller((2,), Constant(0.5)) == pytest.approx([-math.sqrt(2 * math.log(2)), 0])
    assert np.isfinite(box_muller((2,), Constant(0.0))).all()


@pytest.mark.parametrize(("level", "sigma"), [(128, 1), (128, 10), (128, 80), (0, 30), (250, 30)])
def test_gaussian_noise(level, sigma):
    noisy = core.gaussian_noise(flat(level, SHAPE), sigma, default_rng(1))
    assert_rounded_and_clipped_from(noisy, stats.norm(level, sigma))


@pytest.mark.parametrize(("level", "variance"), [(20, 0.05), (100, 0.05), (240, 0.05), (100, 0.5)])
def test_speckle_is_uniform_and_grows_with_the_level(level, variance):
    width = level * math.sqrt(12 * variance)
    noisy = core.speckle_noise(flat(level, SHAPE), variance, default_rng(2))
    assert_rounded_and_clipped_from(noisy, stats.uniform(level - width / 2, width))


@pytest.mark.parametrize("level", [1, 30, 128, 250])
def test_poisson_noise_has_the_level_as_its_mean(level):
    noisy = core.poisson_noise(flat(level, SHAPE), default_rng(3))
    assert_rounded_and_clipped_from(noisy, stats.poisson(level))


@pytest.mark.parametrize(
    ("pepper", "salt"), [(0.025, 0.025), (0.03, 0.07), (0.5, 0.5), (0, 1), (1, 0), (0, 0)]
)
def test_impulse_noise_has_its_two_probabilities(pepper, salt):
    noisy = core.impulse_noise(flat(99, SHAPE), pepper, salt, default_rng(4))
    assert np.isin(noisy, [0, 99, 255]).all()
    for level, p in [(0, pepper), (255, salt), (99, 1 - pepper - salt)]:
        assert np.mean(noisy == level) == pytest.approx(p, abs=5 * math.sqrt(p * (1 - p) / COUNT))


@pytest.mark.parametrize("name", ["speckle", "poisson"])
def test_black_takes_no_noise_that_depends_on_the_signal(name):
    assert_array_equal(NOISES[name](flat(0), default_rng(5)), flat(0))


@every_noise
def test_pixels_are_uncorrelated_at_every_distance(add):
    noise = add(flat(128, (400, 500)), default_rng(6)).ravel().astype(float)
    for values in (noise, (noise - noise.mean()) ** 2):
        correlation = np.fft.irfft(abs(np.fft.rfft(values - values.mean())) ** 2)
        # Eight standard errors: there are 100,000 distances, and the middle one counts each pair twice.
        assert abs(correlation[1:] / correlation[0]).max() < 8 / math.sqrt(noise.size)


@every_noise
def test_the_generator_alone_decides_and_the_picture_is_left_unchanged(add):
    image = scene()
    first = add(image, default_rng(7))
    assert_array_equal(image, scene())
    assert (first.dtype, first.shape) == (np.uint8, image.shape)
    assert_array_equal(add(np.asfortranarray(image), default_rng(7)), first)
    assert not np.array_equal(add(image, default_rng(8)), first)


@pytest.mark.parametrize(("pepper", "salt"), [(-0.1, 0.1), (0.1, -0.1), (0.6, 0.5)])
def test_impossible_probabilities_are_refused(pepper, salt):
    with pytest.raises(ValueError, match="probabilities"):
        core.impulse_noise(flat(1), pepper, salt, default_rng(0))


def test_quantization_on_paper():
    assert core.quantization_noise(picture([0, 31, 32, 223, 224, 255]), 32).tolist() == [
        [16, 16, 48, 208, 240, 240]
    ]
    assert core.quantization_noise(picture(range(6)), 3).tolist() == [[1, 1, 1, 4, 4, 4]]


def test_quantization_errs_by_half_a_step_at_most():
    ramp = picture(range(256))
    for step in range(1, 257):
        assert abs(core.quantization_noise(ramp, step) - ramp.astype(int)).max() <= step / 2, f"step {step}"
