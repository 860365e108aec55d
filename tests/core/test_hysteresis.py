import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import ndimage

from reportgen.core.edges import hysteresis
from tests.core import reference_edges
from tests.core.pictures import picture, static
from tests.core.work import lines_run


def spiral(side):
    """One line a pixel wide that winds from the top left corner to the middle."""
    mask = np.zeros((side, side), bool)
    for near in range(0, side // 2, 2):
        far = side - 1 - near
        mask[near, max(near - 2, 0) : far + 1] = mask[near : far + 1, far] = True
        mask[far, near : far + 1] = mask[near + 2 : far + 1, near] = True
    return mask


def only_corner(shape):
    strong = np.zeros(shape, bool)
    strong[0, 0] = True
    return strong


def test_on_paper_diagonals_join_and_rows_do_not_wrap():
    strength = picture([[2, 0, 0, 0, 1], [0, 1, 0, 0, 1], [1, 0, 0, 0, 0], [0, 0, 1, 1, 0]])
    assert np.argwhere(hysteresis(strength > 0, strength > 1)).tolist() == [[0, 0], [1, 1], [2, 0]]


def test_a_strong_pixel_outside_the_weak_ones_keeps_nothing():
    assert not hysteresis(np.array([[False, True]]), np.array([[True, False]])).any()


@given(st.integers(1, 40), st.integers(1, 40), st.integers(0, 256), st.integers(0, 20), st.integers(0, 99))
def test_equals_scipys_labels(height, width, density, seeds, seed):
    weak, strong = static(height, width, seed) < density, static(height, width, seed + 1) < seeds
    assert_array_equal(hysteresis(weak, strong), reference_edges.hysteresis(weak, strong))


def test_equals_scipys_labels_on_large_tangled_pieces():
    weak, strong = static(500, 500) < 104, static(500, 500, 1) < 1  # near the percolation threshold
    assert_array_equal(hysteresis(weak, strong), reference_edges.hysteresis(weak, strong))


@pytest.mark.parametrize("turns", range(4))
def test_a_long_spiral_is_followed_to_its_end_in_few_rounds(turns):
    work = {}
    for side in (32, 512):
        weak, strong = np.rot90(spiral(side), turns), np.rot90(only_corner((side, side)), turns)
        assert ndimage.label(weak, np.ones((3, 3)))[1] == 1
        assert_array_equal(hysteresis(weak, strong), weak)
        work[side] = lines_run(hysteresis, weak, strong)
    assert weak.sum() > 130_000
    assert work[512] < 2 * work[32]  # 240 times the length, and under twice its logarithm


def test_a_cut_spiral_ends_at_the_cut():
    weak = spiral(64)
    weak[0, 30] = False
    assert np.argwhere(hysteresis(weak, only_corner(weak.shape))).tolist() == [[0, x] for x in range(30)]
