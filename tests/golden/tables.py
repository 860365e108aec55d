"""Making the tables that the golden files record, and comparing a table with its file."""

import csv
import math
from pathlib import Path

from tests.core.pictures import colour_scene
from tests.labs.built import build

GOLDEN = Path(__file__).parent
RENEW = "python -m tests.golden.renew"

# Room for another platform's last digits, and far less than one pixel moves a share or a mean.
TOLERANCE = 1e-6


def generate(lab, output):
    """The text of each table of the lab, by name."""
    folder = build(colour_scene(96, 131), lab, output).folder / "tables"
    return {path.stem: path.read_text(encoding="utf-8") for path in folder.glob("*.csv")}


def _same(a, b):
    try:
        return math.isclose(float(a), float(b), rel_tol=0, abs_tol=TOLERANCE)
    except ValueError:
        return a == b


def differences(name, keys, golden, actual):
    """One line for each difference between two CSV texts, whose rows are told apart by `keys`."""
    old, new = (csv.DictReader(text.splitlines()) for text in (golden, actual))
    if old.fieldnames != new.fieldnames:
        return [f"{name}: the columns were {old.fieldnames}, now {new.fieldnames}"]
    old, new = ([(" ".join(f"{key}={row[key]}" for key in keys), row) for row in rows] for rows in (old, new))
    old_rows, new_rows = dict(old), dict(new)
    lines = [f"{name}, row {key}: missing" for key in old_rows if key not in new_rows]
    lines += [f"{name}, row {key}: new" for key in new_rows if key not in old_rows]
    if not lines and [key for key, _ in old] != [key for key, _ in new]:
        lines.append(f"{name}: rows are repeated or in another order")
    return lines + [
        f"{name}, row {key}, column {column}: was {value or 'empty'}, now {new_rows[key][column] or 'empty'}"
        for key, row in old
        if key in new_rows
        for column, value in row.items()
        if not _same(value, new_rows[key][column])
    ]
