"""Where results go. The same patterns serve the rules, the plan and the page."""

import re

RESULTS = "results/{scale}"
SERIES = RESULTS + "/data/{study}/{series}.csv"
SERIES_CHECKSUM = SERIES + ".sha256"

CONDITION = "{study}/{experiment}/{protocol}/{series}/{network}.{method}"
TRIALS = RESULTS + "/runs/" + CONDITION + "/search_{search}/trials_{trials}.jsonl.gz"
CHOSEN = RESULTS + "/runs/" + CONDITION + "/search_{search}/chosen.json"
RECORDS = RESULTS + "/runs/" + CONDITION + "/seeds_{seeds}.jsonl.gz"
CONTROL = RESULTS + "/runs/{study}/positive_controls/{method}.json"

STUDY_RUNS = RESULTS + "/{study}/runs.csv"
STUDY_CLAIMS = RESULTS + "/{study}/claims.csv"
STUDY_COMPARISONS = RESULTS + "/{study}/comparisons.csv"
ITEM = RESULTS + "/{study}/{item}"
SUFFIXES = {
    "table": (".csv", ".md", ".tex"),
    "figure": (".svg", ".png", ".pdf", ".data.csv", ".ipynb"),
    "text": (".txt",),
}

CLAIMS = RESULTS + "/claims.csv"
COMPARISONS = RESULTS + "/comparisons.csv"
TARGETS = RESULTS + "/targets.csv"
REPORT = RESULTS + "/report.html"
BENCHMARKS = "results/benchmarks.csv"


def log(output: str) -> str:
    """A job's log mirrors its output's path, under logs/."""
    name = re.sub(r"\.(csv|json|jsonl\.gz|html)$", "", output.removeprefix(RESULTS))
    return f"{RESULTS}/logs{name}.log"
