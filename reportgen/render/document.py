"""Rendering one lab's results into the one numbered document that every writer starts from."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import lxml.html
from jinja2 import Environment
from lxml.html import HtmlElement
from markupsafe import Markup

from ..core import luma
from ..labs.model import Lab
from ..labs.outcome import Outcome
from ..settings.model import Settings
from . import layout, listings
from .assets import Assets
from .authored import Authored
from .embedding import Embedder
from .environment import blaming, make_environment
from .language import Language
from .numbering import number
from .style import Style, load_style
from .weasy import Assistant


@dataclass
class Document:
    """`body` holds `section.title-page` or nothing, then `nav.contents`, then `main`."""

    title: str
    author: str
    findings: list[str]  # the main conclusions as plain text
    body: HtmlElement
    assets: Assets
    language: Language
    style: Style
    environment: Environment
    overrides: dict[str, str]
    assistant: Assistant | None = None

    def copy_of_body(self) -> HtmlElement:
        return copy.deepcopy(self.body)

    def page(self, template: str, body: HtmlElement, **values: Any) -> str:
        """A whole HTML page around a writer's copy of the body."""
        markup = Markup("".join(lxml.html.tostring(child, encoding="unicode") for child in body))
        with blaming(self.overrides):
            return self.environment.get_template(template).render(
                {"title": self.title, "author": self.author, "body": markup} | values
            )


def _exports(environment: Environment, name: str, **values: Any) -> dict[str, Any]:
    """The variables and macros that a template defines, and its output as `body`."""
    module = environment.get_template(f"{name}.html.j2").make_module(values)
    return {key: value for key, value in vars(module).items() if key[0] != "_"} | {"body": Markup(module)}


def _own_texts(settings: Settings, lab: str, authored: Authored, embed: Embedder) -> dict[str, Any]:
    if not authored.texts:
        return {}
    from .markdown import to_html

    return {
        part: {"html": to_html(text, embed.formula), "mode": settings.of(lab).text[part].mode}
        for part, text in authored.texts.items()
    }


def _listings(settings: Settings, lab: Lab[Any], authored: Authored) -> list[dict[str, Any]]:
    if settings.listings_of(lab.name).enabled is False:
        return []
    roots: list[Callable[..., Any]] = [luma, *(task.work for task in lab.chosen_tasks(settings.of(lab.name)))]
    files = authored.listings or listings.core_sources(roots).items()
    return [{"name": name, "blocks": listings.blocks_of(name, source)} for name, source in files]


def _parse(markup: str) -> HtmlElement:
    return lxml.html.fragment_fromstring(markup, create_parent="div")


def compose(
    lab: Lab[Any],
    outcome: Outcome,
    settings: Settings,
    authored: Authored,
    about: dict[str, Any],
    assets: Assets,
) -> Document:
    """`about` tells how the report was made: the input, the versions, the settings and the command."""
    language, style = Language(settings.lang), load_style(settings.style_name, settings.page)
    environment, own = make_environment(language, authored.templates), settings.of(lab.name)
    embed = Embedder(assets, outcome, language, style)
    environment.globals |= {
        "style": style,
        "embed": embed,
        "layout": layout,
        "about": about,
        "s": own.model_dump(exclude={"title", "listings", "text"}),
        "source": outcome.findings["source"],
    }
    with blaming(authored.templates):
        environment.globals |= _exports(environment, "macros")
        environment.globals |= _exports(environment, "common")
        head = environment.globals["lab"] = _exports(environment, f"{lab.name}/lab")
        sections = [
            {"name": task.name, "chapter": task.chapter, "main": False, "closing": False}
            | _exports(
                environment,
                f"{lab.name}/{task.name}",
                f=outcome.findings[task.name],
                t=outcome.tables[task.name],
            )
            for task in lab.chosen_tasks(own)
        ]
        chapters = [list(group) for _, group in groupby(sections, lambda s: s["chapter"] or s["name"])]
        title = settings.title_of(lab.name).model_dump(exclude={"logo"})
        title["topic"] = title["topic"] or head["title"]
        title["logo"] = authored.logo and assets.give(authored.logo)
        report = environment.get_template("report.html.j2").render(
            title=title,
            chapters=chapters,
            sections=sections,
            own=_own_texts(settings, lab.name, authored, embed),
            listings=_listings(settings, lab, authored),
            own_listings=bool(authored.listings),
        )
        body = _parse(report)
        contents = environment.get_template("contents.html.j2").render(entries=number(body, language, style))
        for place in body.find_class("contents"):
            place.extend(_parse(contents))
    concluded = [section for section in sections if section.get("conclusion")]
    main = [section for section in concluded if section["main"]] or concluded
    findings = [Markup(section["conclusion"]).striptags() for section in main]
    topic = Markup.escape(title["topic"]).striptags()
    return Document(
        topic,
        title["student"] or "",
        findings,
        body,
        assets,
        language,
        style,
        environment,
        authored.templates,
    )
