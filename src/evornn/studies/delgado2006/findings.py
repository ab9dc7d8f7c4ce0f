"""What the runs show, in sentences."""

import pandas as pd

from evornn.report.formats import number, span
from evornn.report.sources import Sources

_EVOLVED = ["gga", "sga", "mga", "clearing", "chc"]
_GRADIENT = ["tbptt", "rtrl"]
_BASELINES = ["persistence", "drift", "linear_trend"]
_LEADS = {"paper": "With the paper's settings.", "fair": "With growth rates as the signal, and equal tuning."}


def findings(sources: Sources) -> list[str]:
    paragraphs = []
    for protocol, errors in sources.table("errors").groupby("protocol", sort=False):
        experiments = errors.set_index("method").groupby("experiment", sort=False)
        paragraphs.append(" ".join([_LEADS[protocol], *(_outcome(sources, *pair) for pair in experiments)]))
    paragraphs.append(
        "Under fair, settings are chosen for their forecasts, so a training error there need not show how "
        "well a method can fit."
    )
    counts = sources.table("self_check").set_index("check")
    paragraphs.append(
        "The paper calls CHC the best method. In its own Table 4, CHC has the lowest training error in "
        f"{counts['regions']['best_train']} of {counts['of'].iloc[0]} regions, "
        f"and the lowest test error in {counts['regions']['best_test']}."
    )
    return paragraphs


def _outcome(sources: Sources, experiment: str, errors: pd.DataFrame) -> str:
    if not {*_EVOLVED, *_GRADIENT, *_BASELINES, "random_search"} <= set(errors.index):
        return f"On {experiment}, this config leaves out some of the methods."
    train, test = errors["mse_train"], errors["mse_test"]
    simplest = test[_BASELINES].idxmin()
    return (
        f"On {experiment}, the genetic algorithms reach training errors of {span(train[_EVOLVED])}, and the "
        f"gradient methods {span(train[_GRADIENT])}; random search reaches "
        f"{number(train['random_search'])}. Their test errors are {span(test[_EVOLVED])}, "
        f"{span(test[_GRADIENT])} and {number(test['random_search'])}, against {number(test[simplest])} "
        f"with no network ({sources.method(simplest).label})."
    )
