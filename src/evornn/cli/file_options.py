"""The arguments that name a file and say how to read it."""

import argparse
from pathlib import Path
from typing import Any

from evornn.reading.options import ReadOptions, Series
from evornn.reading.reader import read_series


def add_list(parser: Any, flag: str, metavar: str, help: str, kind: type = str) -> None:
    """An option that may be repeated."""
    parser.add_argument(flag, type=kind, action="append", default=[], metavar=metavar, help=help)


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a CSV, TSV, text or Excel file")
    add_reading_arguments(parser)


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    add_list(parser, "--column", "COLUMN", "the series to read: a column's name or number, or a row's label")
    unclear = parser.add_argument_group("for a file that can be read in more than one way")
    unclear.add_argument(
        "--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: a point or a comma"
    )
    unclear.add_argument("--date-order", choices=["dmy", "mdy", "ymd"], help="how to read 01/02/03")
    add_list(unclear, "--missing", "MARK", "another text or number that marks a missing value")
    unclear.add_argument("--sheet", help="the name of a workbook's sheet")
    unclear.add_argument("--encoding", metavar="NAME", help="a text file's encoding, such as cp1251")


def read_file(given: argparse.Namespace, file: Path | None = None) -> Series:
    options = ReadOptions(**{name: getattr(given, name) for name in ReadOptions.model_fields})
    return read_series(file or given.file, options)
