"""What a notebook calls to draw a figure."""

import io
from pathlib import Path
from typing import Any

from IPython.display import Image, display

from evornn.records.atomic import write_atomically
from evornn.report.sources import make_item
from evornn.report.style import label_short_log_axes, use_style

_UNDATED: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None},
    "png": {"Software": None},
}


def draw(item: str, spec: dict[str, Any], inputs: list[str], outputs: list[str]) -> None:
    """Write the figure in each format, and show it with its caption."""
    use_style()
    figure, images = make_item(spec, map(Path, inputs)), {}
    for axes in figure.axes:
        label_short_log_axes(axes)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")  # laid out once, for all formats
    for path in map(Path, outputs):
        kind, image = path.suffix[1:], io.BytesIO()
        figure.savefig(image, format=kind, dpi=130, metadata=_UNDATED[kind])
        images[kind] = image.getvalue()
        write_atomically(path, images[kind])
    display(Image(images["png"]))
    print(f"{item}: {spec['item']['title']}. {spec['item']['caption']}")
