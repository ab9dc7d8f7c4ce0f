"""Only runs with the same budget, tuning trials and seeds are ranked together."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import pandas as pd

from evornn.errors import UserError
from evornn.records.record import KEY
from evornn.studies.arena.tables import searches


class Field(NamedTuple):
    """The runs of one experiment that can be ranked together."""

    experiment: str
    runs: pd.DataFrame
    curves: pd.DataFrame
    terms: str
    budget: float
    left_out: list[str]
    """A sentence for each method of ours that had other terms."""


def on_equal_terms(experiment: str, tables: Mapping[str, pd.DataFrame], mine: Collection[str]) -> Field:
    """The terms are those of the user's first optimiser or, with none, of our first search.

    A solver has no budget, and a method with no range has no trials, so neither can differ in that.
    """
    own = {kind: table[table["experiment"] == experiment] for kind, table in tables.items()}
    runs = own["runs"].dropna(axis=1, how="all")
    trained = runs[runs["network"] != "none"].groupby("method", sort=False)
    unit = "simulator steps" if "steps" in runs else "passes"
    terms = pd.DataFrame(
        {
            unit: own["settings"].groupby("method")["method.budget"].max(),
            "tuning trials": own["chosen"].groupby("method")["trials"].max(),
            "seeds": trained["seed"].nunique(),
        },
        index=list(trained.groups),
    ).astype(float)
    entrants = list(searches(runs)["method"].unique())
    if not entrants:
        raise UserError(f"No search is left to rank in {experiment}. Name more with --methods.")
    wanted = terms.loc[sorted(entrants, key=lambda name: name not in mine)].bfill().iloc[0].dropna()
    differing = terms[wanted.index].where(terms[wanted.index] != wanted).dropna(how="all")
    left_out = [
        f"{name} is left out: it had {_words(row.dropna())}, and not {_words(wanted[row.notna()])}."
        for name, row in differing.iterrows()
    ]
    if set(mine) & set(differing.index) or len(set(entrants) - set(differing.index)) < 2:
        raise UserError(
            f"{experiment} needs two searches with {_words(wanted)}, to rank them on equal terms. "
            f"{left_out[0] if left_out else 'Name more with --methods.'} --budget sets every method's."
        )
    runs = runs[~runs["method"].isin(differing.index)]
    curves = own["curves"].merge(runs[list(KEY)])
    return Field(experiment, runs, curves, _words(wanted), wanted[unit], left_out)


def _words(terms: pd.Series) -> str:
    return ", ".join(f"{count:,.0f} {name}" for name, count in terms.items())
