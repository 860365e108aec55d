"""The page that a PDF engine prints."""

from collections.abc import Callable

from .document import Document
from .pagination import paginate
from .sizing import measure, size_of

BUDGET = 13_500_000
"""Bytes of pictures in a PDF or DOCX, which keeps the file under the 15 MB of upload forms."""


def print_page(document: Document, address: Callable[[str], str], engine: str) -> tuple[str, list[str]]:
    """The HTML, and the keys of its assets. `address` gives the URL of an asset's key or a font's name."""
    body = document.copy_of_body()
    measure(document, body)
    for main in body.iter("main"):
        paginate(main, document.style, document.language.conventions.hyphenate)
    keys: list[str] = []
    for element in body.iterfind(".//*[@data-width]"):
        scale = next((float(figure.get("data-scale", 1)) for figure in element.iterancestors("figure")), 1)
        look = f"width:{size_of(element) * scale - 0.02:.2f}mm"
        if key := element.get("data-asset"):
            keys.append(key)
            element.set("src", address(key))
            look += f";height:{size_of(element, 'height') * scale:.2f}mm"
        if "inline" in element.classes:
            look += f";vertical-align:{-size_of(element, 'depth')}mm"
        element.set("style", look)
    return document.page("print.html.j2", body, address=address, engine=engine), list(dict.fromkeys(keys))
