"""The numbers that the article's sentences may quote. Each study's findings.py adds its own.

A number that the runs do not have raises LookupError, and its sentence is then left out.
"""

import functools
from typing import Any

import pandas as pd

from evornn.report.sources import Sources

_OUTCOMES = ["agreeing", "opposing", "equivalent", "unresolved"]


class Facts:
    def __init__(self, sources: Sources) -> None:
        self._sources, self._table = sources, functools.cache(sources.table)

    def rows(self, table: str, **where: Any) -> pd.DataFrame:
        """A condition is a value, or a list of values that must all be there."""
        rows = self._table(table)
        for column, wanted in where.items():
            wanted = wanted if isinstance(wanted, list) else [wanted]
            rows = rows[rows[column].isin(wanted)]
            if missing := set(wanted) - set(rows[column]):
                raise LookupError(f"{table} has no {column} {missing}")
        return rows

    def row(self, table: str, **where: Any) -> pd.Series:
        return self.rows(table, **where).iloc[0]

    def seeds(self, **where: Any) -> int:
        return int(self.rows("runs", **where)["seed"].nunique())

    def claim(self, name: str, protocol: str) -> pd.Series:
        """A claim's row of claims.csv, with the `total` of its comparisons."""
        row = self.row("claims", claim=name, protocol=protocol).dropna()
        counts = row[_OUTCOMES].map(int)
        return pd.Series({**row, **counts, "total": counts.sum()})

    def holds(self, name: str, *protocols: str) -> bool:
        return all(self.claim(name, each)["finding"] == "holds" for each in protocols)

    def fails(self, name: str, *protocols: str) -> bool:
        return all(self.claim(name, each)["verdict"] == "contradicted" for each in protocols)

    def under(self, name: str, reading: str) -> str:
        """A claim's finding under another plain reading, such as `scaling=standardised`."""
        return str(self.row("multiverse", claim=name, reading=f"paper+{reading}")["finding"])

    def combined(self) -> bool:
        """Whether any reading that was run takes more than one alternative."""
        return bool(self.rows("multiverse")["reading"].str.count("=").max() > 1)
