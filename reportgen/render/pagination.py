"""Keeping pages full although figures and tables cannot be split.

CSS has no floats to the next page. So the heights of the blocks are estimated, and where a figure
would leave a hole it is made a little smaller, or the text after it is moved in front of it.
A wrong estimate costs only a hole: the engine still makes the real breaks.
"""

from typing import NamedTuple

from lxml.html import HtmlElement

from .sizing import size_of
from .style import MM_PER_PT, Style, count_lines, text_width

_HEADINGS = ("h1", "h2", "h3")
_SLACK = 3.0


class Slice(NamedTuple):
    """A piece that is never split, with the margins that it brings."""

    height: float
    above: float = 0
    below: float = 0
    breaks_before: bool = True


class Planner:
    def __init__(self, style: Style, hyphenate: bool) -> None:
        self.style, self.hyphenate = style, hyphenate
        self.turn_page()

    def turn_page(self) -> None:
        self.used = 0.0
        self.glued = 0.0  # the height since the last place where the page may break
        self.margin = 0.0
        self.after_heading = False

    def _tight(self, element: HtmlElement | None, size: float, width: float) -> float:
        if element is None:
            return 0
        return count_lines(element.text_content(), size, width) * self.style.tight_line(size)

    def _figure(self, figure: HtmlElement, scale: float) -> float:
        height = self._tight(figure.find("figcaption"), self.style.caption_size, self.style.width)
        for row in figure.find_class("row"):
            labels = [(panel.find("div[@class='label']"), size_of(panel) * scale - 2) for panel in row]
            height += size_of(row, "height") * scale + 2.5
            height += max(
                (self._tight(label, self.style.label_size, width) for label, width in labels), default=0
            )
        return height

    def _table(self, table: HtmlElement) -> float:
        style = self.style
        height = self._tight(table.find("caption"), style.caption_size, style.width) + 1.5
        rows = [
            [(cell.text_content(), int(cell.get("colspan", 1))) for cell in row] for row in table.iter("tr")
        ]
        for row in rows:
            widths = [text_width(text, style.table_size) + 3 for text, _ in row]
            shrink = min(0.9 * style.width / (sum(widths) or 1), 1)
            lines = [
                count_lines(t, style.table_size, w * shrink) for (t, _), w in zip(row, widths, strict=True)
            ]
            height += style.row_height + (max(lines, default=1) - 1) * style.tight_line(style.table_size)
        return height

    def slices(self, block: HtmlElement, scale: float = 1) -> list[Slice]:
        style = self.style
        if block.tag == "figure":
            return [Slice(self._figure(block, scale), style.gap, style.gap)]
        if block.tag == "table":
            return [Slice(self._table(block), style.gap, style.gap)]
        if block.tag in _HEADINGS:
            size, above, below = style.heading(_HEADINGS.index(str(block.tag)) + 1)
            return [Slice(self._tight(block, size, 0.93 * (style.width - style.indent)), above, below)]
        if "formula" in block.classes:
            height = max(size_of(image, "height") for image in [block, *block.iter("img")])
            return [Slice(max(height, style.tight_line(style.font_size)), 2.5, 2.5, breaks_before=False)]
        if block.tag in ("ol", "ul", "div", "blockquote"):
            return [piece for child in block for piece in self.slices(child)]
        indent = style.indent if style.legend_indent or "legend" not in block.classes else 0
        lines = count_lines(block.text_content(), style.font_size, style.width, indent, self.hyphenate)
        gap = 0 if "legend" in block.classes and "last" not in block.classes else style.paragraph_gap
        first = "first" not in block.classes
        return [
            Slice(style.line, 0, gap * (n == lines - 1), first if n == 0 else 2 <= n <= lines - 2)
            for n in range(lines)
        ]

    def room(self, pieces: list[Slice]) -> float:
        """What would be left of the page after these pieces."""
        margin = max(self.margin, pieces[0].above) if pieces else 0
        return self.style.height - self.used - margin - sum(piece.height for piece in pieces)

    def place(self, block: HtmlElement, scale: float = 1) -> None:
        for piece in self.slices(block, scale):
            step = piece.height + (max(self.margin, piece.above) if self.used else 0)
            joined = self.after_heading or not piece.breaks_before
            self.glued = self.glued + step if joined else piece.height
            self.used = self.used + step if self.used + step <= self.style.height else self.glued
            self.margin, self.after_heading = piece.below, block.tag in _HEADINGS

    def fitting_scale(self, block: HtmlElement) -> float | None:
        """The largest size at which the block fits on this page, if there is one that still reads well."""
        least = 100 if block.tag != "figure" else 80 if block.find_class("chart") else 72
        scales = (percent / 100 for percent in range(100, least - 1, -2))
        slack = _SLACK + self.hyphenate * self.style.font_size * MM_PER_PT
        return next((scale for scale in scales if self.room(self.slices(block, scale)) >= slack), None)

    def try_here(self, block: HtmlElement) -> bool:
        scale = self.fitting_scale(block)
        if scale is not None:
            block.set("data-scale", str(scale))
            self.place(block, scale)
        return scale is not None

    def fill_before(self, waiting: HtmlElement) -> None:
        """Move forward what follows in the same section, while it fits and keeps the order of numbers."""
        blocked = {waiting.tag}
        for block in list(waiting.itersiblings()):
            following = block.getnext()
            leads_in = following is not None and following.tag in ("div", "ol", "ul", "pre", "blockquote")
            if block.tag in ("figure", "table"):
                if block.tag in blocked or not self.try_here(block):
                    blocked.add(block.tag)
                    continue
            elif block.tag != "p" or leads_in or not self.try_here(block):
                return
            waiting.addprevious(block)


def paginate(main: HtmlElement, style: Style, hyphenate: bool) -> None:
    """Reorder the children of `main`, and mark figures with `data-scale`."""
    planner = Planner(style, hyphenate)
    for block in list(main):
        if not isinstance(block.tag, str) or block.get("data-scale"):
            continue
        if block.tag == "h1" and "appendix" in block.classes:
            return
        if block.tag == "h1" and style.formal:
            planner.turn_page()
        if block.tag not in ("figure", "table") or planner.after_heading:
            planner.place(block)
        elif not planner.try_here(block):
            planner.fill_before(block)
            if planner.room(planner.slices(block)) > -2 * style.line and planner.used > 0.15 * style.height:
                block.classes.add("new-page")  # a near miss: make sure that the engine agrees
            planner.turn_page()
            planner.place(block)
