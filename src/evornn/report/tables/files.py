"""An item's Markdown and LaTeX files."""

import re
from pathlib import Path

from evornn.report.catalogue import Study
from evornn.report.tables import latex, markdown
from evornn.report.tables.arranging import arranged

_NUMBERED = re.compile(r"(Table \d+): (.*)")


def markdown_and_latex(study: Study, name: str, csv: Path) -> tuple[str, str]:
    item, layout = study.items[name], arranged(study, name, csv)
    title, caption = item.title, item.caption
    if numbered := _NUMBERED.fullmatch(title):  # LaTeX gives it a number of its own
        title, caption = numbered[2], f"After the paper's {numbered[1]}. {caption}"
    title = f"{title[:1].upper()}{title[1:]} ({study.short})"
    return (
        markdown.render(layout, item.title, item.caption),
        latex.render(layout, f"tab:{study.name}-{name}", title, caption),
    )
