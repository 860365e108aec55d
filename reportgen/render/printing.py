"""The page that a PDF engine prints."""

from collections.abc import Callable

from lxml.etree import strip_attributes
from lxml.html import HtmlElement

from .document import Document
from .pagination import paginate
from .sizing import measure, size_of

BUDGET = 13_500_000
"""Bytes of pictures in a PDF or DOCX, which keeps the file under the 15 MB of upload forms."""


def _lead_with_spaces(block: HtmlElement) -> None:
    """Move the space that ends a run of text into the element after it.

    Where such a space falls just past the margin, WeasyPrint breaks the line after its first word.
    """
    for child in list(block.iterchildren("i", "a", "em", "strong", "code", "img")):
        holder, side = (block, "text") if child.getprevious() is None else (child.getprevious(), "tail")
        text = getattr(holder, side) or ""
        space = text[len(text.rstrip()) :]
        setattr(holder, side, text.rstrip())
        if space and child.tag in ("code", "img"):
            child.addprevious(child := block.makeelement("span"))
        if space:
            child.text = space + (child.text or "")
    holder, side = (block[-1], "tail") if len(block) else (block, "text")
    setattr(holder, side, (getattr(holder, side) or "").rstrip())


def print_page(
    document: Document, address: Callable[[str], str], engine: str, bare: bool = False
) -> tuple[str, list[str]]:
    """The HTML, and the keys of its assets. `address` gives the URL of an asset's key or a font's name."""
    body = document.copy_of_body()
    measure(document, body)
    for main in body.iter("main"):
        paginate(
            main, document.style, document.language.code if document.language.conventions.hyphenate else None
        )
    for block in body.xpath("main/p | main//li | main//figcaption | main//caption"):
        _lead_with_spaces(block)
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
    unused = ["alt", *(f"data-{name}" for name in ("asset", "width", "height", "depth", "scale"))]
    strip_attributes(body, *unused)  # WeasyPrint's parser is slow
    return document.page("print.html.j2", body, address=address, engine=engine, bare=bare), list(
        dict.fromkeys(keys)
    )
