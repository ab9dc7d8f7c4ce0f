"""What a notebook ends with: showing its figure, and saving it."""

import io
import re
from pathlib import Path

import matplotlib.pyplot as plt
from IPython.display import Image, display
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from evornn.atomic import write_atomically
from evornn.report.plotted import plotted_values

_UNDATED: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
    "png": {"Software": None},
}


# This lets `_finish` turn the layout off.
@plt.rc_context({"figure.constrained_layout.use": False})  # type: ignore[operator]
def show(figure: Figure, save_as: str | Path | None = None) -> None:
    """Given a path with no suffix, it also writes .svg, .png, .pdf, and the plotted values as .data.csv."""
    plt.close(figure)  # or Jupyter would show it a second time
    _finish(figure)
    png = _rendered(figure, "png")
    if save_as is not None:
        contents: dict[str, str | bytes] = {
            "svg": _compact(_rendered(figure, "svg").decode()),
            "png": png,
            "pdf": _rendered(figure, "pdf"),
            "data.csv": plotted_values(figure).to_csv(index=False, float_format="%.6g"),
        }
        for suffix, content in contents.items():
            write_atomically(Path(f"{save_as}.{suffix}"), content)
    display(Image(png))


def _finish(figure: Figure) -> None:
    """Hides the unused panels of a grid, and lays the figure out once for all formats."""
    for axes in figure.axes:
        if not (axes.has_data() or axes.get_title() or axes.texts):
            axes.set_visible(False)
        _label_short_log_axes(axes)
    figure.draw_without_rendering()
    figure.set_layout_engine(None)  # with "none", each format would still be drawn twice


def _label_short_log_axes(axes: Axes) -> None:
    """A log axis that spans few powers of ten would have one label or none."""
    for axis in (axes.xaxis, axes.yaxis):
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() != "log" or low <= 0:
            continue
        axis.set_minor_formatter(NullFormatter())
        if high / low < 300:
            steps = (1, 3) if high / low > 40 else (1, 2, 5)
            locator = LogLocator(subs=steps) if high / low > 6 else MaxNLocator(4, steps=[1, 2, 5])
            axis.set_major_locator(locator)
            axis.set_major_formatter(lambda value, _: f"{value:g}".replace("e-0", "e-"))


def _rendered(figure: Figure, kind: str) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format=kind, dpi=130, metadata=_UNDATED[kind])
    return image.getvalue()


def _compact(svg: str) -> str:
    """Positions to a hundredth of a point, with no spare spaces, and no numbered names for groups."""
    for part, spare in (
        (r' [dxy]="[^"]*"|translate\([^)]*\)', r"(?<=\.\d\d)\d+"),
        (r' d="[^"]*"', r'\s+(?=[MLQCz"])|(?<=[MLQC]) '),
        (r' style="[^"]*"', r"(?<=[:;]) "),
        (r"<g [^>]*", r' id="[\w.]+_\d+"'),
    ):
        svg = _without(spare, part, svg)
    return re.sub(r">\s+<", ">\n<", svg)


def _without(spare: str, part: str, text: str) -> str:
    """Removes the pattern `spare` within each match of the pattern `part`."""
    return re.sub(part, lambda found: re.sub(spare, "", found[0]), text)
