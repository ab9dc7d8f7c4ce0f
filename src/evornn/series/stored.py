"""A series that `evornn compare` has read and stored: a column `value`, with NaN for a gap."""

from pathlib import Path

from pydantic import Field

from evornn.contracts import Columns, Section
from evornn.series import files


class Settings(Section):
    file: str
    length: int = Field(ge=1)


def generate(settings: Settings) -> Columns:
    return files.read(Path(settings.file))
