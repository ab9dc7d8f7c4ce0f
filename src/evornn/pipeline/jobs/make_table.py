"""Makes a table as CSV, Markdown and LaTeX."""

from pathlib import Path
from typing import Any

from evornn.records.atomic import write_atomically
from evornn.report import formats
from evornn.report.sources import make_item, sources_of


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    table = make_item(spec, sources_of(spec, inputs))
    title, caption = spec["item"]["title"], spec["item"]["caption"]
    texts = (
        table.to_csv(index=False),
        formats.markdown(table, title, caption),
        formats.latex(table, title, caption),
    )
    for path, text in zip(outputs, texts, strict=True):
        write_atomically(path, text)
