"""What a notebook calls to draw a figure."""

import io
import re
from collections.abc import Callable
from pathlib import Path

from IPython.display import Image, display
from matplotlib.figure import Figure

from evornn.records.atomic import write_atomically
from evornn.report.plotted import plotted_values
from evornn.report.sources import Sources
from evornn.report.style import label_short_log_axes, use_style

_UNDATED: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
    "png": {"Software": None},
}


def finished(make: Callable[[], Figure]) -> Figure:
    """In our style, and laid out once for all formats."""
    use_style()
    figure = make()
    for axes in figure.axes:
        label_short_log_axes(axes)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    return figure


def draw(study: str, item: str, inputs: dict[str, str], outputs: list[str]) -> None:
    """Write the figure in each format and then its values, and show it."""
    figure, images = finished(lambda: Sources(study, inputs).make(item)), {}
    *pictures, values = map(Path, outputs)
    for path in pictures:
        kind, image = path.suffix[1:], io.BytesIO()
        figure.savefig(image, format=kind, dpi=130, metadata=_UNDATED[kind])
        images[kind] = image.getvalue()
        write_atomically(path, _compact(images[kind].decode()) if kind == "svg" else images[kind])
    write_atomically(values, plotted_values(figure).to_csv(index=False, float_format="%.6g"))
    display(Image(images["png"]))


def _compact(svg: str) -> str:
    """Positions to a hundredth of a point, and no indentation."""
    rounded = re.sub(r' (?:d|x|y)="[^"]*"', lambda found: re.sub(r"(\.\d\d)\d+", r"\1", found[0]), svg)
    return re.sub(r"\s*\n\s*(?=[MLQCz])", " ", re.sub(r">\s+<", ">\n<", rounded))
