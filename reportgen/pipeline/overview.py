"""The index of one picture's reports, and the index and summary of a class."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..labs import LABS
from ..labs.model import Row
from .export import to_csv
from .shelf import Shelf, open_shelf, read_manifest

_FORMATS = ("html", "pdf", "docx")


def _render(template: str, lang: str, overrides: Mapping[str, str], **values: Any) -> bytes:
    from ..render.environment import blaming, make_environment
    from ..render.language import Language

    with blaming(overrides):
        return make_environment(Language(lang), overrides).get_template(template).render(values).encode()


def reports_in(folder: Path, sha256: str) -> list[Row]:
    """The labs with a document of this very picture, whichever build made them."""
    reports = []
    for lab in LABS:
        manifest = read_manifest(folder / lab)
        links = {form: f"{lab}/{lab}.{form}" for form in _FORMATS if f"{lab}.{form}" in manifest["files"]}
        if links and manifest["memo"].get("sha256") == sha256:
            reports.append({"title": lab, "findings": []} | manifest["memo"] | {"name": lab, "links": links})
    return reports


def write_index(folder: Path, about: Row, lang: str, overrides: Mapping[str, str]) -> Shelf:
    with open_shelf(folder) as shelf:
        if reports := reports_in(folder, about["sha256"]):
            shelf.write("index.html", _render("index.html.j2", lang, overrides, about=about, reports=reports))
        shelf.commit()
    return shelf


def write_summary(output: Path, rows: list[Row], lang: str, overrides: Mapping[str, str]) -> Shelf:
    """A row holds `picture`, `folder`, `sha256`, `error` and that picture's optima."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    pictures = [
        row | {"href": quote(row["folder"]), "reports": reports_in(output / row["folder"], row["sha256"])}
        for row in rows
    ]
    with open_shelf(output) as shelf:
        # With the byte-order mark, Excel reads Cyrillic and Polish file names right.
        shelf.write("summary.csv", to_csv(columns, rows).encode("utf-8-sig"))
        if any(picture["reports"] for picture in pictures):
            shelf.write("index.html", _render("class.html.j2", lang, overrides, pictures=pictures))
        shelf.commit()
    return shelf
