"""What the runs show, in sentences."""

import pandas as pd

from evornn.report.formats import number, span
from evornn.report.sources import Sources
from evornn.studies.saadat2017.tables import METHODS


def findings(sources: Sources) -> list[str]:
    tables = [sources.table(f"table{table}").set_index("method") for table in (1, 2, 3)]
    if not all(
        {*METHODS, "noise_floor", "least_squares", "rls_tail"} <= set(table.index) for table in tables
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
        "Nothing can predict independent noise. With the noise that the paper describes, a perfect model "
        f"has a test error of {floors}, which is {shortfall('noise_floor', 'mse_test')} times the published "
        "test errors. The least training error that any readout can have is "
        f"{shortfall('least_squares', 'mse_train')} times the published ones."
    )


def _readings(summary: pd.DataFrame) -> str:
    whole, best = (
        summary[summary["matched"] == summary["of"]],
        summary.loc[(summary["matched"] / summary["of"]).idxmax()],
    )
    outcome = (
        f"These give all its means: {', '.join(whole['reading'])}."
        if len(whole)
        else "None gives its tables."
    )
    nearest = f"The nearest, {best['reading']}, matches {best['matched']} of {best['of']} published means"
    return (
        f"We ran {len(summary)} readings of the noise, the scaling and the sampling. {outcome} "
        f"{nearest if best['matched'] else 'None matches even one published mean'} within a factor of 3. "
        f"Across them, the errors of HS are {span(summary['hs_over_published'])} times the published ones."
    )


def _methods(sources: Sources) -> str:
    medians = sources.table("errors").pivot(
        index=["protocol", "dataset"], columns="method", values="mse_test"
    )
    sentences = []
    for protocol, errors in medians.reindex(columns=[*METHODS, "persistence", "rls_tail"]).groupby(
        "protocol"
    ):
        lead = (
            "With the paper's settings" if protocol == "paper" else "Tuned, and given the arithmetic of RLS"
        )
        sentences.append(
            f"{lead}, the median test error of HS is {span(errors['hs'] / errors['rls'])} times that of RLS, "
            f"and {span(errors['hs'] / errors['persistence'])} times that of persistence."
        )
        if protocol == "paper" and errors["rls_tail"].notna().all():
            hybrid = span(errors["hs_rls"] / errors["rls_tail"])
            sentences.insert(
                0, f"HS-RLS has {hybrid} times the test error of its RLS stage run alone, from zero."
            )
    return " ".join(reversed(sentences))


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
