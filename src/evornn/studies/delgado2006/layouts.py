"""Tables 1 to 5 as the paper prints them."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from evornn.declarations import Study
from evornn.report.tables import layout, names
from evornn.report.tables.layout import THREE_DIGITS, Cell, Column, Layout, Panel, figure

_PARAMETERS = {
    "input units": "Number of input neurons",
    "hidden units": "Number of hidden neurons",
    "output units": "Number of output neurons",
    "hidden activation": "Activation function, hidden",
    "output activation": "Activation function, output",
    "blend_alpha": "Recombination operator: α",
    "mutation": "Mutation operator",
    "crossover_probability": "Recombination probability",
    "mutation_probability": "Mutation probability",
    "replace": "Replacement",
    "elite": "Elite factor",
    "population": "Size of population",
    "bound": "Gene bounds",
    "niche_radius": "Ratio of a niche",
    "threshold_decrement": "Ratio to decrease the distance",
    "epochs": "Number of iterations",
    "learning_rate": "Learning rate",
    "unfold": "Time to unfold the network",
}
"""The paper's names, in its order."""
_GENETIC = ("gga", "sga", "mga")
_ERRORS = {"mse_train": "MSE (training)", "mse_test": "MSE (test)"}
_ERROR_SIDES = {"published": "Published", "mean": "Mean", "best_run": "Best run"}
_MARKS = {"equivalent": "x", "different": "−", "worse": "−"}


def settings(table: pd.DataFrame, study: Study) -> Layout:
    """Tables 1 to 3."""
    values = table.set_index("setting")
    columns = [
        Column(names.method(study, key), "Genetic algorithm" * (key in _GENETIC), numeric=False)
        if key in study.methods
        else Column(key.capitalize(), numeric=False)
        for key in values.columns
    ]
    panel = Panel([Column("Parameter", numeric=False), *columns])

    def row(key: str) -> list[Cell | str]:
        name = _PARAMETERS.get(key) or names.words(key).capitalize()
        return [name, *(_setting(key, value) for value in values.loc[key])]

    panel.add(row(key) for key in _PARAMETERS if key in values.index)
    panel.add((row(key) for key in values.index if key not in _PARAMETERS), "Not in the paper's table")
    return Layout([panel])


def _setting(key: str, value: Any) -> Cell:
    if pd.isna(value):
        return Cell("–")
    try:
        number = float(value)
    except ValueError:
        return Cell(names.words(value) if value.isidentifier() else value)
    return Cell("[{}, {}]", (-number, number), ".12g") if key == "bound" else figure(number, ".12g")


def errors(table: pd.DataFrame, study: Study) -> Layout:
    """Table 4."""
    columns = [Column(name, numeric=False) for name in ("Data set", "Algorithm")]
    columns += [Column(side, group) for group in _ERRORS.values() for side in _ERROR_SIDES.values()]
    panel = Panel([*columns, *(Column(side, "Time (s)") for side in ("Published", "Mean"))])
    keys = [f"{metric}_{side}" for metric in _ERRORS for side in _ERROR_SIDES]
    keys += ["seconds_published", "seconds"]
    for region, rows in table.groupby("region", sort=False):
        best = rows[keys].min()
        panel.add(
            [
                "" if place else names.series(region),
                names.method(study, row["method"]) + layout.blow_up_mark(row["blew_up"]),
                *(figure(row[key], THREE_DIGITS, best[key]) for key in keys),
            ]
            for place, row in enumerate(rows.to_dict("records"))
        )
    note = f"Our means are of {layout.count_of_runs(table['runs'])}. The lowest for each data set is in bold."
    notes = [note, *layout.blow_up_note(table["blew_up"]), *_misprints(table, study, "method")]
    return Layout([panel], notes)


def ranking(table: pd.DataFrame, study: Study) -> Layout:
    """Table 5."""

    def side(group: str) -> list[Column]:
        return [Column(name, group, numeric=name == "p") for name in ("Algorithm", "p", "")]

    def cells(row: Mapping[str, Any], method: str, p: str, mark: str) -> list[Cell | str]:
        name = "" if pd.isna(row[method]) else names.method(study, row[method])
        return [Cell(name, bold=row["rank"] == 1), figure(row[p]), _MARKS.get(row[mark], "")]

    normality = [Column(test, "Normality (p)") for test in ("K-S", "Lilliefors")]
    ours = [*side("Reproduced"), Column("MSE (test)", "Reproduced"), *normality]
    panel = Panel([Column("Problem", numeric=False), *side("Published"), *ours])
    for region, rows in table.groupby("region", sort=False):
        panel.add(
            [
                "" if place else names.series(region),
                *cells(row, "published_method", "published_p", "published_mark"),
                *cells(row, "method", "p_against_previous", "mark"),
                *(figure(row[key]) for key in ("mse_test_mean", "p_normal_ks", "p_normal_lilliefors")),
            ]
            for place, row in enumerate(rows.to_dict("records"))
        )
    note = "The mark x means no significant difference from the algorithm above, and − a significant one."
    return Layout([panel], [note, *_misprints(table, study, "published_method")])


def _misprints(table: pd.DataFrame, study: Study, method: str) -> list[str]:
    return [
        f"{names.series(row['region'])}, {names.method(study, row[method])}: "
        f"{row['note'].replace('mse_test', 'the test error')}."
        for row in table.dropna(subset="note").to_dict("records")
    ]


def nearest(table: pd.DataFrame, study: Study) -> Layout:
    """Table 4 in a few rows, with the methods in the published order."""
    published = table.groupby("method")["published"].first().sort_values()
    methods = [Column(names.method(study, key)) for key in published.index]
    panel = Panel([Column("", numeric=False), *methods])

    def row(name: str, errors: pd.Series) -> list[Cell | str]:
        return [name, *(figure(value, "") for value in errors.reindex(published.index))]

    panel.add([row("Published", published)])
    for key, own in table.set_index("method").groupby("experiment", sort=False):
        reading = names.words(own["reading"].iloc[0].removeprefix("paper+"))
        ours, near = f"{names.series(key)}, as we read the paper", f"{names.series(key)}, with {reading}"
        panel.add([row(ours, own["our_reading"]), row(near, own["nearest_reading"])])
    return Layout([panel])
