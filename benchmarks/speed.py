"""Times reportgen beside SciPy and OpenCV in one run, and prints the ratios as a Markdown table.

    python -m benchmarks.speed PHOTO [--rounds N]

Every first build is a whole process, on a picture one pixel unlike any before, into a new folder.
Needs the extra `dev`, and Linux for the memory figure.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image

from reportgen import core
from reportgen.core.levels import Array

from .grids import OPENCV, OURS, SCIPY, prepare

REPORTGEN = str(Path(sys.executable).with_name("reportgen"))
ONE_LAB = ["--lab", "enhancement"]
ROWS = [
    ("The 190 runs through our core, in process", "core", "OpenCV", 2),
    ("`build --lab enhancement --format data`", "data", "SciPy", 0.15),
    ("`build --lab enhancement`", "one lab", "SciPy", 0.4),
    ("`build`", "four labs", "SciPy", 0.75),
    ("`build --lab enhancement`, the first ever", "one lab, cold", "SciPy", 0.4),
    ("`build`, the first ever", "four labs, cold", "SciPy", 0.75),
    ("`build` again, with a new name on the title page", "new title", "four labs", 0.5),
    ("`build` again, with new text in one lab", "new text", "four labs", 0.5),
    ("`build --lab enhancement` again, with a new name", "one lab, new title", "one lab", 0.5),
    ("`build --lab enhancement` again, with new text", "one lab, new text", "one lab", 0.5),
    ("`reportgen --help`", "help", "import numpy", 3),
    ("`build` on 9.5 times the pixels", "large", "four labs", 8),
    ("`build --lab enhancement --format data` on the same", "large data", "data", 8),
]


def process(command: list[str], folder: Path) -> tuple[float, float]:
    """The seconds taken, and the peak megabytes of the process or of any of its children."""
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def one_round(pixels: Array, folder: Path) -> Iterator[tuple[str, float]]:
    rng = np.random.default_rng()

    def build(name: str, *arguments: str, unseen: Array | None = None) -> tuple[float, float]:
        if unseen is not None:
            changed = unseen.copy()
            changed[tuple(rng.integers(changed.shape))] ^= 1
            Image.fromarray(changed).save(folder / f"{name}.bmp")
        return process([REPORTGEN, "build", f"{name}.bmp", "-q", *arguments], folder)

    grids, results = prepare(core.luma(pixels)), []
    for name, library in [("SciPy", SCIPY), ("OpenCV", OPENCV), ("core", OURS)]:
        start = time.perf_counter()
        results.append(grids(library))
        yield name, time.perf_counter() - start
    if not np.allclose(results[0], results[2], atol=0.001):
        sys.exit("Our grids differ from SciPy's")

    title, text = ["--set", "title.student=Ann Lee"], ["--set", "enhancement.text.median=My own remark."]
    os.environ["REPORTGEN_CACHE"] = str(folder / "first cache")
    yield "one lab, cold", build("cold-one", *ONE_LAB, unseen=pixels)[0]
    os.environ["REPORTGEN_CACHE"] = str(folder / "second cache")
    yield "four labs, cold", build("cold-four", unseen=pixels)[0]
    yield "data", build("data", *ONE_LAB, "--format", "data", unseen=pixels)[0]
    yield "one lab", build("one", *ONE_LAB, unseen=pixels)[0]
    yield "one lab, new title", build("one", *ONE_LAB, *title)[0]
    yield "one lab, new text", build("one", *ONE_LAB, *title, *text)[0]
    yield "four labs", build("four", unseen=pixels)[0]
    yield "new title", build("four", *title)[0]
    yield "new text", build("four", *title, *text)[0]
    yield "help", process([REPORTGEN, "--help"], folder)[0]
    yield "import numpy", process([sys.executable, "-c", "import numpy"], folder)[0]

    # Mirrored copies keep the detail of the photo, which enlarging would smooth away.
    more = [(0, round(side * (9.5**0.5 - 1))) for side in pixels.shape[:2]]
    large = np.pad(pixels, [*more, (0, 0)], "symmetric")
    yield from zip(("large", "memory"), build("large", unseen=large), strict=True)
    yield "large data", build("large-data", *ONE_LAB, "--format", "data", unseen=large)[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    pixels = np.asarray(Image.open(arguments.photo).convert("RGB"))
    samples: dict[str, list[float]] = defaultdict(list)
    for _ in range(arguments.rounds):
        with tempfile.TemporaryDirectory() as folder:
            for name, value in one_round(pixels, Path(folder)):
                samples[name].append(value)
    middle = {name: statistics.median(values) for name, values in samples.items()}
    print("| Work | Seconds | Peer | Its seconds | Ratio | Target |\n|---|---|---|---|---|---|")
    for work, ours, peer, target in ROWS:
        ratio = middle[ours] / middle[peer]
        verdict = f"{target}" if ratio <= target else f"{target}, missed"
        print(f"| {work} | {middle[ours]:.2f} | {peer} | {middle[peer]:.2f} | {ratio:.2f} | {verdict} |")
    print(f"\nPeak memory of any process on the large picture: {max(samples['memory']):.0f} MB")


if __name__ == "__main__":
    main()
