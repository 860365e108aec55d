"""Building a lab as a user would, and holding what it saved against what was expected."""

from dataclasses import dataclass
from fnmatch import fnmatch
from functools import cached_property
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import reportgen
from tests.core import reference
from tests.core.reference_edges import Bounds


@dataclass
class Built:
    folder: Path
    tables: dict

    @cached_property
    def pictures(self):
        pictures = {}
        for path in (self.folder / "images").glob("*.png"):
            with Image.open(path) as image:
                pictures[path.stem] = np.asarray(image.convert("RGB" if image.mode in ("P", "RGB") else "L"))
        return pictures

    def column(self, table, name):
        return [row[name] for row in self.tables[table]]

    def check(self, tables, pictures):
        """All tables must be the expected ones; a lab may save more pictures than the assignment names."""
        assert self.tables.keys() == tables.keys()
        for name, rows in tables.items():
            for row, expected in zip(_ordered(self.tables[name]), _ordered(rows), strict=True):
                assert row == {key: _near(key, value) for key, value in expected.items()}, name
        for name, expected in pictures.items():
            if isinstance(expected, Bounds):
                expected.check(self.pictures[name] == 255)
            else:
                np.testing.assert_array_equal(self.pictures[name], expected, name)

    def differences(self, other):
        """The names of the tables and pictures that are not the same in both."""
        tables = {name for name in self.tables if self.tables[name] != other.tables[name]}
        names = self.pictures.keys() | other.pictures.keys()
        return tables | {n for n in names if not np.array_equal(self.pictures.get(n), other.pictures.get(n))}


def _ordered(rows):
    """The assignments do not fix the order of the names in a table, only that of a series of numbers."""
    return sorted(rows, key=lambda row: sorted(value for value in row.values() if isinstance(value, str)))


def _near(column, value):
    return pytest.approx(value, abs=reference.SSIM_TOLERANCE if column == "ssim" else 1e-9)


def build(image, lab, output, own=None, **general):
    """`own` holds the settings under `[<lab>]`."""
    settings = {lab: own or {}} | general
    result = reportgen.build(image, labs=lab, formats="data", jobs=1, output=output, settings=settings)
    return Built(result.folder / lab, result.tables[lab])


def quality(clean, image):
    return {"psnr": reference.psnr(clean, image), "ssim": reference.ssim(clean, image)}


def equalization_rows(before, after):
    return [
        {"stage": stage, "levels": len(np.unique(image))} | reference.tone(image)
        for stage, image in [("before", before), ("after", after)]
    ]


def threshold_row(image, threshold):
    return {
        "threshold": threshold,
        "white_share": np.mean(image > threshold),
        "separability": reference.separability(image, threshold),
    }


def each_change(*changes):
    """Cases of settings, each with wildcards for the tables and pictures that it changes."""
    names = [
        ",".join(key if isinstance(value, dict) else f"{key}={value}" for key, value in change.items())
        for change, _ in changes
    ]
    return pytest.mark.parametrize(("change", "reach"), changes, ids=names)


def check_reach(changed, base, reach):
    """Something changed under every wildcard of `reach`, and nothing outside them."""
    differences, patterns = changed.differences(base), reach.split()
    assert [name for name in differences if not any(fnmatch(name, p) for p in patterns)] == []
    assert [p for p in patterns if not any(fnmatch(name, p) for name in differences)] == []
