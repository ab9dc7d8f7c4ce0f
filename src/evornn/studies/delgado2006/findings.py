"""What the runs show, in sentences."""

import pandas as pd

from evornn.report.formats import number
from evornn.report.sources import Sources

_EVOLVED = ["gga", "sga", "mga", "clearing", "chc"]
_GRADIENT = ["tbptt", "rtrl"]
_BASELINES = ["persistence", "drift", "linear_trend"]
_LEADS = {
    "paper": "With the paper's settings",
    "fair": "With growth rates as the signal and equal tuning",
}


def findings(sources: Sources) -> list[str]:
    errors, paragraphs = sources.table("errors"), []
    for protocol, own in errors.groupby("protocol", sort=False):
        by_experiment = {
            name: rows.set_index("method") for name, rows in own.groupby("experiment", sort=False)
        }
        if not {*_EVOLVED, *_GRADIENT, *_BASELINES} <= set(own["method"]):
            continue
        fits, forecasts = [], []
        for name, rows in by_experiment.items():
            train, test = rows["mse_train"], rows["mse_test"]
            fits.append(f"on {name}, {_span(train[_EVOLVED])} against {_span(train[_GRADIENT])}")
            forecasts.append(
                f"On {name}, the lowest test error of a trained network is {_best(sources, test[_EVOLVED + _GRADIENT])}, "
                f"and with no network it is {_best(sources, test[_BASELINES])}."
            )
        paragraphs.append(
            f"{_LEADS[protocol]}, the training errors of the genetic algorithms against those of the gradient methods are, "
            f"{'; '.join(fits)}. {' '.join(forecasts)}"
        )
    counts = sources.table("self_check").set_index("check")
    paragraphs.append(
        f"The paper calls CHC the best method. In its own Table 4, CHC has the lowest training error in "
        f"{counts['regions']['best_train']} of {counts['of'].iloc[0]} regions, and the lowest test error in "
        f"{counts['regions']['best_test']}."
    )
    return paragraphs


def _span(errors: pd.Series) -> str:
    return f"{number(errors.min())} to {number(errors.max())}"


def _best(sources: Sources, errors: pd.Series) -> str:
    return f"{number(errors.min())} ({sources.method(errors.idxmin()).label})"
