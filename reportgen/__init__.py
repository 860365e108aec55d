"""Finished reports for digital image processing labs, computed from one picture."""

from pathlib import Path

__version__ = "0.1.0"

# In a checkout, `core` and `templates` lie beside this folder and not in it.
if not (Path(__file__).parent / "core").is_dir():
    __path__.append(str(Path(__file__).parent.parent))
