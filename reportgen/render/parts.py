"""Printing a report in three parts, so that a rebuild lays out only the part that changed.

The title and the listings are printed alone, and drawn onto blanks that the rest leaves for them.
"""

import contextlib
import copy
import hashlib
import io
from dataclasses import replace
from functools import partial

import pikepdf
from lxml.html import HtmlElement

from . import stock, weasy
from .document import Document
from .printing import BUDGET, print_page

_END = "end-of-title"


class Part:
    """Pages ready to print. `bare` ones have no number or running head."""

    def __init__(self, document: Document, bare: bool = False) -> None:
        self._document = document
        self.html, self.keys = print_page(document, lambda name: weasy.SCHEME + name, "weasyprint", bare)
        self.key = hashlib.sha256(self.html.encode()).hexdigest()

    def print(self) -> weasy.Printed:
        pictures = partial(self._document.assets.within, self.keys, BUDGET)
        return weasy.print_pages(self.html, self.keys, pictures, self._document.assistant)

    def pdf(self) -> bytes:
        return self.print().pdf


def _alone(document: Document, blocks: list[HtmlElement]) -> Part:
    body = document.body.makeelement("div")
    body.append(body.makeelement("main"))
    body[0].extend(blocks)
    return Part(replace(document, body=body, title="", author=""), bare=True)


def _take_title(document: Document, body: HtmlElement) -> bytes | None:
    found = body.find_class("title-page") + body.find_class("title-table")
    if not found:
        return None
    title, blank = found[0], body.makeelement("div")
    title.addprevious(blank)
    end = [body.makeelement("div", {"id": _END})] if title.tag == "table" else []
    printed = _alone(document, [title, *end]).print()
    if printed.pages > 1:
        blank.addnext(title)
        blank.drop_tree()
        return None
    if end:
        height = printed.anchors[_END] - document.style.margin_top
        blank.set("style", f"height:{height:.3f}mm")
    else:
        blank.classes.add("title-page")
    return printed.pdf


def _take_listings(document: Document, body: HtmlElement) -> bytes | None:
    """The heading stays, for the contents and the bookmarks, and an unseen copy keeps its place."""
    found = body.xpath("main/h1[@id='listings'][not(following-sibling::h1 | following-sibling::*//a)]")
    if not found:
        return None
    unseen = copy.deepcopy(found[0])
    unseen.set("style", "visibility:hidden")
    part = _alone(document, [unseen, *found[0].itersiblings()])
    # A font that the user names can come and go, unknown to the key.
    return part.pdf() if document.style.font else stock.remember(part.key, part.pdf)


def _draw(pdf: pikepdf.Pdf, source: pikepdf.Page, number: int, *, first: bool) -> None:
    name = f"/Part{number % len(pdf.pages)}"
    form = pdf.copy_foreign(source.as_form_xobject())
    page = pdf.pages[number]
    page.add_resource(form, pikepdf.Name.XObject, pikepdf.Name(name))
    if first:
        page.contents_add(f"q {name} Do Q\n".encode(), prepend=True)
    else:
        page.contents_add(b"q\n", prepend=True)
        page.contents_add(f"\nQ q {name} Do Q".encode())


def write_pdf(document: Document) -> bytes:
    body = document.copy_of_body()
    with contextlib.ExitStack() as stack:

        def pages_of(data: bytes | None) -> list[pikepdf.Page]:
            return list(stack.enter_context(pikepdf.open(io.BytesIO(data))).pages) if data else []

        title, listings = pages_of(_take_title(document, body)), pages_of(_take_listings(document, body))
        for _ in listings[1:]:
            body.findall("main")[-1].append(body.makeelement("div", {"class": "new-page"}))
        rest = Part(replace(document, body=body, author=""))
        data = document.assets.remember({"kind": "pdf", "page": rest.key}, rest.pdf)
        pdf = stack.enter_context(pikepdf.open(io.BytesIO(data)))
        for page in title:
            _draw(pdf, page, 0, first=True)
        for number, page in enumerate(listings, -len(listings)):
            _draw(pdf, page, number, first=False)
        if document.author:
            pdf.docinfo["/Author"] = document.author
        buffer = io.BytesIO()
        pdf.save(buffer, deterministic_id=True, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    return buffer.getvalue()
