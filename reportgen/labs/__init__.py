"""The labs. Each task calls the core and returns tables, pictures and findings, never sentences."""

from typing import Any

from . import binarization, enhancement, filtering, intensity
from .model import Lab

LABS: dict[str, Lab[Any]] = {
    "enhancement": enhancement.LAB,
    "filtering": filtering.LAB,
    "intensity": intensity.LAB,
    "binarization": binarization.LAB,
}
