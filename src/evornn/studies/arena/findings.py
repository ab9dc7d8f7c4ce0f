"""What the arena shows, in sentences."""

import pandas as pd

from evornn.report.formats import number, span
from evornn.report.sources import Sources
from evornn.studies.arena.tables import NETWORKS, SERIES, YARDSTICK

_SETTINGS = {
    "main": "",
    "low_budget": " at the low budget",
    "high_budget": " at the high budget",
    "few_weights": " with few weights",
    "many_weights": " with many weights",
}


def findings(sources: Sources) -> list[str]:
    duels = sources.table("duels")
    against_derivatives = duels[duels["rival"] != "random_search"]
    return [
        _worth(sources, against_derivatives),
        *_by_kind(against_derivatives),
        *(_alone(sources, row) for _, row in duels[duels["rival"] == "random_search"].iterrows()),
        _searches(sources, sources.table("ranking")),
        _baselines(
            sources, sources.table("errors").set_index(["network", "method"]), sources.table("networks")
        ),
    ]


def _worth(sources: Sources, duels: pd.DataFrame) -> str:
    def listed(rows: pd.DataFrame, measure: str) -> str:
        return "; ".join(
            f"the {_network(row['network'])}{_SETTINGS.get(row['experiment'], '')} "
            f"({number(row[f'{measure}_ratio'])} times {sources.method(row['rival']).label}'s)"
            for _, row in rows.iterrows()
        )

    wins, losses = duels[duels["test_high"] < 1], duels[duels["test_low"] > 1]
    sentences = [
        "When is gradient-free training worth using? We set the best search against the best gradient "
        f"method or solver in {len(duels)} settings.",
        f"It is worth using where its test error is clearly lower: {listed(wins, 'test')}."
        if len(wins)
        else "In none is its test error clearly lower, so nothing here favours it "
        "where a gradient or a solver is at hand.",
    ]
    if len(losses):
        sentences.append(
            f"It is not worth using where its test error is clearly higher: {listed(losses, 'test')}."
        )
    if len(rest := duels.drop([*wins.index, *losses.index])):
        sentences.append(
            f"In the other {len(rest)} these series cannot tell the two apart, and the search has "
            f"{span(rest['test_ratio'])} times the test error in {span(rest['seconds_ratio'])} times the "
            "seconds."
        )
    return " ".join(sentences)


def _by_kind(duels: pd.DataFrame) -> list[str]:
    if duels[["test_on_generated", "test_on_real"]].isna().any(axis=None):
        return []
    return [
        "Where does the gap lie? On the generated series, which have little noise, the search has "
        f"{span(duels['test_on_generated'])} times the test error, by setting. On the real ones it has "
        f"{span(duels['test_on_real'])} times. We drew this line after seeing the errors, so it "
        "describes them and tests nothing."
    ]


def _network(name: str) -> str:
    return NETWORKS.get(name, name)


def _alone(sources: Sources, row: pd.Series) -> str:
    return (
        f"The {_network(row['network'])} is trained here by searches "
        f"alone, over a readout that is solved. There {sources.method(row['search']).label} has "
        f"{number(row['training_ratio'])} times the training error of random search, and "
        f"{number(row['test_ratio'])} times its test error "
        f"(95% interval: {span([row['test_low'], row['test_high']])})."
    )


def _searches(sources: Sources, ranking: pd.DataFrame) -> str:
    def leaders(column: str) -> str:
        best = ranking.nsmallest(3, column)
        return ", ".join(
            f"{sources.method(row['method']).label} ({row[column]:.1f})" for _, row in best.iterrows()
        )

    return (
        f"Which search? Of {len(ranking)}, the best mean ranks by training error are those of "
        f"{leaders('mean_rank_training')}. By test error they are those of {leaders('mean_rank_test')}."
    )


def _trainers(sources: Sources, network: str, rows: pd.DataFrame) -> str:
    labels = [sources.method(name).label for name in rows["method"]]
    named = " or ".join(labels) if len(labels) <= 3 else f"{len(labels)} trainers"
    return f"the {_network(network)} with {named} ({span(rows['test_error_over_autoregression'])})"


def _baselines(sources: Sources, errors: pd.DataFrame, networks: pd.DataFrame) -> str:
    trained = networks[networks["network"] != "none"]
    best = trained.loc[trained["training_error_over_autoregression"].idxmin()]
    ratios = errors.loc[(best["network"], best["method"])] / errors.loc[("none", YARDSTICK)]
    ratios = ratios.rename(SERIES)
    better = trained[trained["test_error_over_autoregression"] < 1]
    winners = "; ".join(_trainers(sources, *group) for group in better.groupby("network", sort=False))
    return (
        f"Is a network needed at all? Of {len(trained)} pairs of a network and a trainer, "
        f"{len(better)} have a lower test error than a linear autoregression, as a geometric mean over the "
        f"series{winners and f'. With their share of its error, they are {winners}'}. "
        "The pair that fits best, "
        f"{sources.method(best['method']).label} on the {_network(best['network'])}, "
        f"forecasts better than the autoregression on {', '.join(ratios.index[ratios < 1]) or 'no series'}, "
        f"and no better on {', '.join(ratios.index[ratios >= 1]) or 'none'}."
    )
