"""Finished reports for digital image processing labs, computed from one picture.

The public names are those of `__all__`; every other module is internal.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import InputError, ReportError

if TYPE_CHECKING:
    from . import core
    from .api import BuildResult, build

__all__ = ["BuildResult", "InputError", "ReportError", "build", "core"]
__version__ = "0.1.0"

# In a checkout, `core` and `templates` lie beside this folder and not in it.
if not (Path(__file__).parent / "core").is_dir():
    __path__.append(str(Path(__file__).parent.parent))


def __getattr__(name: str) -> Any:
    """NumPy loads on first use, so that `reportgen --help` is quick."""
    if name == "core":
        return import_module(".core", __name__)
    if name in __all__:
        return getattr(import_module(".api", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
