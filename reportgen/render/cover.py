"""Printing the title apart from the rest, so that a new name does not lay the whole report out again."""

import hashlib
import io
from dataclasses import replace

import pikepdf
from lxml.html import HtmlElement

from .document import Document
from .weasy import Page

_END = "end-of-title"
_MM_PER_PX = 25.4 / 96


def _title_of(body: HtmlElement) -> HtmlElement | None:
    return next(iter(body.find_class("title-page") + body.find_class("title-table")), None)


def _stamp(report: bytes, cover: bytes, author: str) -> bytes:
    """Draw the only page of `cover` on the first page of `report`."""
    with pikepdf.open(io.BytesIO(report)) as pdf, pikepdf.open(io.BytesIO(cover)) as front:
        form = pdf.copy_foreign(front.pages[0].as_form_xobject())
        pdf.pages[0].add_resource(form, pikepdf.Name.XObject, pikepdf.Name("/Title"))
        pdf.pages[0].contents_add(b"q /Title Do Q\n", prepend=True)
        if author:
            pdf.docinfo["/Author"] = author
        buffer = io.BytesIO()
        pdf.save(buffer, deterministic_id=True, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    return buffer.getvalue()


def write_pdf(document: Document) -> bytes:
    """The report with a blank in place of the title is an asset, keyed on the whole of its HTML."""
    body = document.copy_of_body()
    title = _title_of(body)
    if title is None:
        return Page(document).print()
    blank = body.makeelement("div")
    title.addprevious(blank)
    front = body.makeelement("div")
    front.append(title)
    if title.tag == "table":
        front.append(body.makeelement("div", {"id": _END}))
    pages = Page(replace(document, body=front)).lay_out()
    if len(pages.pages) > 1:
        return Page(document).print()
    if title.tag == "table":
        height = pages.pages[0].anchors[_END][1] * _MM_PER_PX - document.style.margin_top
        blank.set("style", f"height:{height:.1f}mm")
    else:
        blank.classes.add("title-page")
    page = Page(replace(document, body=body, author=""))
    spec = {"kind": "pdf", "page": hashlib.sha256(page.html.encode()).hexdigest()}
    report = document.assets.remember(spec, page.print)
    return _stamp(report, pages.write_pdf(), document.author)
