"""What the arena shows, in sentences."""

import pandas as pd

from evornn.report.formats import number, span
from evornn.report.sources import Sources
from evornn.report.tables import names
from evornn.studies.arena.tables import NETWORKS


def findings(sources: Sources) -> list[str]:
    wins, duels = sources.table("wins"), sources.table("duels")
    cells = dict(list(wins.groupby("comparison")))
    alone = duels[duels["rival"] == "random_search"]
    openings = {
        "passes": "When is training without gradients the better choice? At equal passes, the best search met "
        "the best gradient method in {} settings of a task and a budget.",
        "seconds": "At equal CPU time there are {} settings.",
        "usual rival": "What if the gradient method lacks the known remedies for its task? Against that usual "
        "rival there are {} settings.",
    }
    return [
        *(f"{openings[name].format(len(own))} {outcomes(own)}" for name, own in cells.items()),
        _searches(sources, sources.table("ranking")),
        *(_alone(sources, row) for _, row in alone.iterrows()),
        _baselines(sources, sources.table("networks")),
    ]


def outcomes(cells: pd.DataFrame) -> str:
    counts, won = cells["outcome"].value_counts(), cells[cells["outcome"] == "search wins"]
    lost, ratios = counts.get("gradient wins", 0), cells.loc[cells["outcome"] == "gradient wins", "ratio"]
    unit = "seconds" if cells["comparison"].iloc[0] == "seconds" else "passes"
    places = "; ".join(
        f"{names.series(task)} (at {' and '.join(f'{limit:,g}' for limit in own['limit'])} {unit})"
        for task, own in won.groupby("dataset", sort=False)
    )
    return (
        f"The gradient method won {lost}"
        + (f", where the search had {span(ratios)} times its error" if lost else "")
        + (f". The search won {len(won)}: {places}." if len(won) else ". The search won none.")
        + f" Both solved the task in {counts.get('both solve', 0)}, neither learnt it in "
        f"{counts.get('neither learns', 0)}, and {counts.get('no clear winner', 0)} had no clear winner."
    )


def _searches(sources: Sources, ranking: pd.DataFrame) -> str:
    def leaders(column: str) -> str:
        best = ranking.nsmallest(3, column)
        return ", ".join(
            f"{sources.method(row['method']).label} ({row[column]:.1f})" for _, row in best.iterrows()
        )

    return (
        f"Which search? One step ahead, the best mean ranks of {len(ranking)} by training error are those of "
        f"{leaders('mean_rank_training')}. By test error they are those of {leaders('mean_rank_test')}."
    )


def _alone(sources: Sources, row: pd.Series) -> str:
    return (
        f"The {NETWORKS.get(row['network'], row['network'])} is trained here by searches "
        f"alone, over a readout that is solved. There {sources.method(row['search']).label} has "
        f"{number(row['training_ratio'])} times the training error of random search, and "
        f"{number(row['test_ratio'])} times its test error "
        f"(95% interval: {span([row['test_low'], row['test_high']])})."
    )


def _baselines(sources: Sources, networks: pd.DataFrame) -> str:
    trained = networks[networks["network"] != "none"].sort_values("test_error_over_autoregression")
    errors, best = trained["test_error_over_autoregression"], trained.iloc[0]
    return (
        f"Is a network needed at all? One step ahead, {(errors < 1).sum()} of {len(trained)} pairs of a "
        "network and a trainer have a lower test error than a linear autoregression, as a geometric mean over "
        f"the series. The best is the {NETWORKS.get(best['network'], best['network'])} with "
        f"{sources.method(best['method']).label}, which has {number(errors.iloc[0])} times its error."
    )
