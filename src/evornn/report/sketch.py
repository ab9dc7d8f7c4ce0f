"""Boxes, units and arrows for schematics. Lengths are in inches, from the bottom left."""

import itertools
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch, FancyBboxPatch, Patch
from matplotlib.path import Path

from evornn.report.style import FAINT, INK, WASH, WIDTH

Point = tuple[float, float]
TRAINED = "#0072b2"
"""The colour of what training changes."""
PALE = "#dcecf7"


class Sketch:
    def __init__(self, height: float) -> None:
        self.figure = Figure(figsize=(WIDTH, height))
        self.figure.set_layout_engine("none")
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(0, height))
        self.axes.axis("off")
        self._centres: dict[Patch, Point] = {}

    def text(self, at: Point, text: str, **style: Any) -> None:
        centred: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 10, "zorder": 4}
        self.axes.text(*at, text, **centred | style)

    def box(self, at: Point, text: str, size: Point = (1.5, 0.6), fill: str = WASH, **style: Any) -> Patch:
        corner = at[0] - size[0] / 2, at[1] - size[1] / 2
        shape = FancyBboxPatch(corner, *size, boxstyle="round,pad=0,rounding_size=0.06", facecolor=fill)
        return self._place(shape, at, text, style)

    def unit(self, at: Point, text: str = "", radius: float = 0.25, fill: str = WASH, **style: Any) -> Patch:
        return self._place(Circle(at, radius, facecolor=fill), at, text, style)

    def arrow(
        self, start: Patch | Point, end: Patch | Point, bend: float = 0.0, colour: str = FAINT, **style: Any
    ) -> None:
        """From the edge of one shape to the edge of another, or between points."""
        shapes = [place if isinstance(place, Patch) else None for place in (start, end)]
        tail, head = [self._centres[place] if isinstance(place, Patch) else place for place in (start, end)]
        ends: dict[str, Any] = {"patchA": shapes[0], "patchB": shapes[1], "shrinkA": 0, "shrinkB": 1}
        look = _arrow(colour) | style
        arrow = FancyArrowPatch(tail, head, connectionstyle=f"arc3,rad={bend}", **ends, **look)
        self.axes.add_patch(arrow)

    def chain(self, *shapes: Patch) -> None:
        for start, end in itertools.pairwise(shapes):
            self.arrow(start, end)

    def route(self, *corners: Point, colour: str = FAINT, **style: Any) -> None:
        """An arrow along straight stretches."""
        self.axes.add_patch(FancyArrowPatch(path=Path(corners), **_arrow(colour) | style))

    def _place(self, shape: Patch, at: Point, text: str, style: dict[str, Any]) -> Patch:
        shape.set(edgecolor=INK, linewidth=0.9, zorder=3 if text or isinstance(shape, Circle) else 0)
        self.axes.add_patch(shape)
        self._centres[shape] = at
        self.text(at, text, **style)
        return shape


def _arrow(colour: str) -> dict[str, Any]:
    return {"arrowstyle": "-|>", "mutation_scale": 11, "color": colour, "linewidth": 1.1, "zorder": 2}
