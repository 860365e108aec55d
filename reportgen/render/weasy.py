"""PDF through WeasyPrint."""

import contextlib
import io
import struct
import zlib
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any

from PIL import Image, ImageFile

from .assets import media_type
from .document import Document
from .printing import BUDGET, print_page
from .resources import FONTS
from .vector import to_operators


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


def _png(data: bytes) -> tuple[bytes, dict[str, Any]]:
    """PDF reads the compressed rows of a PNG as they are."""
    chunks: dict[bytes, bytes] = {}
    start = 8
    while start < len(data):
        length, name = struct.unpack_from(">I4s", data, start)
        chunks[name] = chunks.get(name, b"") + data[start + 8 : start + 8 + length]
        start += length + 12
    width, height, bits, model = struct.unpack_from(">IIBB", chunks[b"IHDR"])
    palette = chunks.get(b"PLTE", b"")
    spaces = {
        0: "/DeviceGray",
        2: "/DeviceRGB",
        3: f"[/Indexed /DeviceRGB {len(palette) // 3 - 1} <{palette.hex()}>]",
    }
    rows = f"<</Predictor 15 /Columns {width} /Colors {3 if model == 2 else 1} /BitsPerComponent {bits}>>"
    entries = {"Width": width, "Height": height, "BitsPerComponent": bits, "ColorSpace": spaces[model]}
    return chunks[b"IDAT"], entries | {"Subtype": "/Image", "Filter": "/FlateDecode", "DecodeParms": rows}


def _jpeg(data: bytes) -> tuple[bytes, dict[str, Any]]:
    picture = Image.open(io.BytesIO(data))
    space = "/DeviceGray" if picture.mode == "L" else "/DeviceRGB"
    entries = {"Width": picture.width, "Height": picture.height, "BitsPerComponent": 8, "ColorSpace": space}
    return data, entries | {"Subtype": "/Image", "Filter": "/DCTDecode"}


def _svg(data: bytes) -> tuple[bytes, dict[str, Any]]:
    entries = {"Subtype": "/Form", "BBox": "[0 0 1 1]", "Filter": "/FlateDecode"}
    return zlib.compress(to_operators(data), 3), entries


class _Embedded:
    """An entry of WeasyPrint's image cache that hands over a finished PDF object, and only at the end.

    So layout runs while charts are still being drawn, and nothing is decoded or encoded again.
    """

    def __init__(self, key: str, data: Callable[[], dict[str, bytes]]) -> None:
        self.id, self._data = key, data

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[int, int, int]:
        return 1, 1, 1  # the page gives every size

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        name = stream.add_image(self, style["image_rendering"] == "auto", 1)
        stream.transform(width, 0, 0, -height, 0, height)
        stream.draw_x_object(name)

    def get_x_object(self, interpolate: bool, dpi_ratio: float) -> Any:
        import pydyf

        data = self._data()[self.id]
        content, entries = {"image/png": _png, "image/jpeg": _jpeg, "image/svg+xml": _svg}[media_type(data)](
            data
        )
        if interpolate and entries["Subtype"] == "/Image":
            entries["Interpolate"] = "true"
        return pydyf.Stream([content], {"Type": "/XObject"} | entries)


class Page:
    """A document's HTML, ready for WeasyPrint. `bare` pages have no number or running head."""

    def __init__(self, document: Document, bare: bool = False) -> None:
        self._assets = document.assets
        self.html, self._keys = print_page(document, lambda name: f"asset:{name}", "weasyprint", bare)

    def lay_out(self) -> Any:
        """The `weasyprint.Document`. It reads the bundled fonts and nothing else."""
        from weasyprint import HTML
        from weasyprint.urls import URLFetcher, URLFetcherResponse

        class FontsOnly(URLFetcher):  # type: ignore[misc]
            def fetch(self, url: str, headers: Any = None) -> Any:
                return URLFetcherResponse(url, FONTS[url.removeprefix("asset:")].read_bytes())

        data = cache(lambda: self._assets.within(self._keys, BUDGET))
        images = {f"asset:{key}": _Embedded(key, data) for key in self._keys}
        return HTML(string=self.html, url_fetcher=FontsOnly()).render(font_config=_fonts(), cache=images)

    def print(self) -> bytes:
        pdf: bytes = self.lay_out().write_pdf()
        return pdf
