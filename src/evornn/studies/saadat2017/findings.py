"""What the runs show, in sentences."""

import pandas as pd

from evornn.report.formats import number, span
from evornn.report.sources import Sources
from evornn.studies.saadat2017.tables import METHODS

_LEADS = {
    "paper": "With the paper's settings",
    "fair": "Tuned, and given the arithmetic of RLS (counted through the Gram matrix)",
}


def findings(sources: Sources) -> list[str]:
    tables = [sources.table(f"table{table}").set_index("method") for table in (1, 2, 3)]
    if not all(
        {*METHODS, "noise_floor", "least_squares", "rls_tail", "persistence"} <= set(table.index)
        for table in tables
    ):
        return ["This config leaves out some of the methods or floors. The tables below hold what ran."]
    return [_floors(tables), _readings(sources.table("readings_summary")), _methods(sources), _time(sources)]


def _floors(tables: list[pd.DataFrame]) -> str:
    def shortfall(floor: str, metric: str) -> str:
        return span(
            pd.concat(
                table.loc[floor, f"{metric}_mean"] / table.loc[METHODS, f"{metric}_published"]
                for table in tables
            )
        )

    floors = span(table.loc["noise_floor", "mse_test_mean"] for table in tables)
    return (
        "With the noise that the paper describes, the least training error that any readout can have is "
        f"{shortfall('least_squares', 'mse_train')} times the published ones. If the test data is noisy too, "
        f"a perfect model has a test error of {floors}, which is {shortfall('noise_floor', 'mse_test')} "
        "times the published ones."
    )


def _readings(summary: pd.DataFrame) -> str:
    whole = summary.loc[summary["matched_or_lower"] == summary["of"], "reading"]
    best = summary.loc[(summary["matched_or_lower"] / summary["of"]).idxmax()]
    outcome = f"These reach all its means: {'; '.join(whole)}." if len(whole) else "None gives its tables."
    return (
        f"Readings of the noise, the scaling and the sampling that we ran: {len(summary)}. {outcome} The "
        f"most generous ({best['reading']}) comes within a factor of 3, or lower, for "
        f"{best['reached_by_rls_and_hs_rls']} of the {best['of'] // 2} published means of RLS and HS-RLS, "
        f"and for {best['reached_by_hs_and_pso']} of the {best['of'] // 2} of HS and PSO. "
        "Across the readings, as geometric means, the errors of "
        f"RLS are {span(summary['rls_over_published'])} times the published ones, and those of HS "
        f"{span(summary['hs_over_published'])} times."
    )


def _methods(sources: Sources) -> str:
    medians = sources.table("errors").pivot(
        index=["protocol", "dataset"], columns="method", values="mse_test"
    )
    paper = medians.loc["paper"]
    sentences = [
        f"{lead}, the median test error of HS is {span(errors['hs'] / errors['pso'])} times that of PSO, "
        f"{span(errors['hs'] / errors['rls'])} times that of RLS, "
        f"and {span(errors['hs'] / errors['persistence'])} times that of persistence."
        for protocol, lead in _LEADS.items()
        if protocol in medians.index and len(errors := medians.loc[protocol])
    ]
    hybrid = span(paper["hs_rls"] / paper["rls_tail"])
    return " ".join(
        [*sentences, f"HS-RLS has {hybrid} times the test error of its RLS stage run alone, from zero."]
    )


def _time(sources: Sources) -> str:
    costs = sources.table("costs").set_index("method")
    hs, hybrid = (
        {name: number(share) for name, share in costs.loc[method].items()} for method in ("hs", "hs_rls")
    )
    return (
        f"As a share of RLS's cost, HS takes {hs['arithmetic']} of the arithmetic and {hs['seconds']} of "
        f"the seconds, against a published {hs['seconds_published']}; HS-RLS takes {hybrid['arithmetic']} "
        f"and {hybrid['seconds']}, against {hybrid['seconds_published']}. The shares of seconds depend on "
        "the implementation."
    )
