"""WeasyPrint, in this process or in an assistant that lays out pages while this one draws their charts."""

import contextlib
import io
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from functools import cache
from types import ModuleType
from typing import Any, NamedTuple

from PIL import ImageFile

from .resources import FONTS

SCHEME = "asset:"


class Printed(NamedTuple):
    pdf: bytes
    pages: int
    anchors: dict[str, float]  # of the first page, in millimetres from its top


@cache
def load() -> ModuleType | None:
    """WeasyPrint, or None where it or Pango is missing."""
    tolerant = ImageFile.LOAD_TRUNCATED_IMAGES  # WeasyPrint turns this on for the whole process
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (ImportError, OSError):
        return None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = tolerant
    module: ModuleType = weasyprint
    return module


@cache
def _fonts() -> Any:
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


def lay_out(html: str, keys: list[str], data: Mapping[str, bytes]) -> Any:
    """The `weasyprint.Document`. It reads only the bundled fonts, and `data` once it is written."""
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    from .embedded import Embedded

    class FontsOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            return URLFetcherResponse(url, FONTS[url.removeprefix(SCHEME)].read_bytes())

    images = {SCHEME + key: Embedded(key, data) for key in keys}
    return HTML(string=html, url_fetcher=FontsOnly()).render(font_config=_fonts(), cache=images)


def _write(pages: Any) -> Printed:
    anchors = {name: box[1] * 25.4 / 96 for name, box in pages.pages[0].anchors.items()}
    return Printed(pages.write_pdf(), len(pages.pages), anchors)


_held: list[tuple[Any, dict[str, bytes]]] = []  # in an assistant, pages that wait for their pictures


def _hold(html: str, keys: list[str]) -> None:
    data: dict[str, bytes] = {}
    _held[:] = [(lay_out(html, keys, data), data)]


def _write_held(found: dict[str, bytes]) -> Printed:
    pages, data = _held.pop()
    data |= found
    return _write(pages)


def loads() -> bool:
    return load() is not None


def works(assistant: Executor | None) -> bool:
    return assistant.submit(loads).result() if assistant else loads()


def print_pages(
    html: str, keys: list[str], make: Callable[[], dict[str, bytes]], assistant: Executor | None
) -> Printed:
    """`make` gives the data of the assets that the HTML names by these keys."""
    if assistant is None:
        return _write(lay_out(html, keys, make()))
    held = assistant.submit(_hold, html, keys)
    data = make()
    held.result()
    return assistant.submit(_write_held, data).result()
