"""Fills the blocks between `<!-- generated: NAME -->` and `<!-- end -->` in the README and the docs."""

import re
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from evornn.pages import overall, prose
from evornn.records import stored
from evornn.reference import timings
from evornn.report import formats
from evornn.report.tables import arranging, markdown

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / stored.RELATIVE
BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def answer() -> str:
    return f"{_answer()[0]}\n"


def verdicts() -> str:
    return "".join(f"- {each}\n" for each in _answer()[1:])


def _answer() -> list[str]:
    """The article's opening paragraph, and then one for each paper."""
    studies = list(stored.read_provenance(REFERENCE)["studies"])
    paragraphs = prose.paragraphs(overall.part("answer", REFERENCE, studies))
    return [
        prose.relinked(each, lambda target: f"{stored.RELATIVE.as_posix()}/{target}") for each in paragraphs
    ]


def example_rank() -> str:
    ranking = pd.read_csv(REFERENCE / "example_ranking.csv", index_col="method")
    places = ranking[["mean_rank_training", "mean_rank_test"]].rank(method="min").astype(int)
    by_training, by_test = places.loc["hill_climber"]
    errors = ranking["test_error_over_autoregression"]
    others = errors.drop("hill_climber")
    return (
        f"Among {len(ranking)} searches in `main`, the example's hill climber is number {by_training} by "
        f"training error, and number {by_test} by test error.\nIts typical test error is "
        f"{errors['hill_climber']:.2f} times an autoregression's, and that of the best of ours, "
        f"`{others.idxmin()}`, is {others.min():.2f} times.\n"
    )


def benchmarks() -> str:
    return _table(pd.read_csv(REFERENCE / "benchmarks.csv"))


def recurrent_ppo() -> str:
    runs = pd.read_csv(ROOT / "benchmarks/recurrent_ppo.csv").groupby("trainer", sort=False)
    figures = {"seeds": ("seed", "size"), "solved": ("solved", "sum"), "median_steps": ("steps", "median")}
    table = runs.agg(**figures, least=("steps", "min"), most=("steps", "max"))
    return _table(table.astype(int).reset_index())


def ftse() -> str:
    rows = pd.read_csv(ROOT / "benchmarks/ftse.csv").query("network in ['lstm', 'none'] and method != 'sgd'")
    rows["error"] = [f"{row.normalised_mse:.2f} [{row.low:.2f}, {row.high:.2f}]" for row in rows.itertuples()]
    rows["case"] = rows["series"] + ", " + rows["protocol"]
    return _table(rows.pivot_table("error", "method", "case", "first", sort=False).reset_index())


def cost() -> str:
    provenance = stored.read_provenance(REFERENCE)
    table = pd.DataFrame(
        {"study": name, "runs": study["runs"]}
        | {f"CPU minutes of {part}": seconds / 60 for part, seconds in study["cpu_seconds"].items()}
        for name, study in provenance["studies"].items()
    )
    table.loc[len(table)] = ["all", *(table[name].sum() for name in table.columns[1:])]
    jobs = durations(pd.read_csv(REFERENCE / timings.FILE), 60 * table.iloc[-1, 2:].sum())
    return f"These are from our run ({_cpus()}).\n\n{_table(table)}\n{jobs}"


def time() -> str:
    whole, papers = elapsed_minutes(pd.read_csv(REFERENCE / timings.FILE))
    return (
        f"On two cores ({_cpus()}), `papers` takes {papers:.0f} minutes. The whole study, which is "
        f"`./run snakemake --cores 2`, takes {whole:.0f} minutes. "
        "An older CPU can take two or three times as long.\n"
    )


def _cpus() -> str:
    studies = stored.read_provenance(REFERENCE)["studies"].values()
    names = {each["cpu"] for study in studies for each in study["environments"]}
    # LLVM's name means little to a reader.
    return ", ".join(sorted(names)).replace("x86_64 znver", "AMD Zen ")


def elapsed_minutes(jobs: pd.DataFrame) -> tuple[float, float]:
    """Of the whole study, and of `papers` at the same pace."""
    whole = elapsed_seconds(jobs) / 60
    return whole, whole * jobs.loc[jobs["in_papers"], "seconds"].sum() / jobs["seconds"].sum()


def elapsed_seconds(jobs: pd.DataFrame) -> float:
    """The time in which any job was running, so that a run may have been stopped and resumed."""
    jobs = jobs.sort_values("start")
    ends = (jobs["start"] + jobs["seconds"]).cummax()
    return float(ends.iloc[-1] - jobs["start"].iloc[0] - (jobs["start"] - ends.shift()).clip(lower=0).sum())


def seconds_in_other_rules(jobs: pd.DataFrame) -> float:
    """Those of every rule but `train` and `tune`."""
    return float(jobs.loc[~jobs["job"].str.startswith(("records/", "trials/")), "seconds"].sum())


def durations(jobs: pd.DataFrame, training_seconds: float) -> str:
    table = pd.DataFrame(
        {
            "target": target,
            "jobs": len(own),
            "minutes of all jobs": own["seconds"].sum() / 60,
            "of them in other rules than tune and train": seconds_in_other_rules(own) / 60,
        }
        for target, own in (("papers", jobs[jobs["in_papers"]]), ("all", jobs))
    )
    whole = jobs["seconds"].sum()
    elapsed, papers = elapsed_minutes(jobs)
    return (
        f"{_table(table)}\nBy Snakemake's `benchmark:` files, the whole study took {elapsed:.0f} minutes, "
        f"with {whole / 60 / elapsed:.1f} jobs running on average. "
        f"At that pace, `papers` takes {papers:.0f}. "
        f"Other rules than `tune` and `train` took {seconds_in_other_rules(jobs) / whole:.0%} of the "
        f"jobs' time. With the imports, compiling, data and scoring inside those two, "
        f"{1 - training_seconds / whole:.0%} lay outside the trainers.\n"
    )


def competitions() -> str:
    scores = pd.read_csv(ROOT / "benchmarks/competitions.csv")
    groups = pd.concat([scores, scores.assign(group="all")]).groupby(["group", "forecaster"], sort=False)
    table = pd.DataFrame(
        {
            "series": groups.size(),
            "mean MASE": groups["mase"].mean().map("{:.3f}".format),
            "band holds": (groups["held"].sum() / groups["horizon"].sum()).map("{:.1%}".format),
            "band's width": groups["width"].mean(),
            "interval score": groups["interval_score"].mean(),
        }
    )
    ours, theirs = (own.set_index("series") for _, own in scores.groupby("forecaster", sort=False))
    gain = theirs["mase"] - ours["mase"]
    advised = ", ".join(f"`{name}` for {count}" for name, count in ours["method"].value_counts().items())
    return (
        f"{_table(table.reset_index())}\nThe advice was {advised}. "
        f"Its MASE is lower in {(gain > 0).sum()} of the {len(gain)} series.\n"
        f"Its mean gain is {gain.mean():.3f}, with a standard error of {gain.sem():.3f}.\n"
    )


def advice() -> str:
    rates = pd.read_csv(ROOT / "benchmarks/advice.csv")
    groups = rates.drop(columns=["errors", "trials"]).groupby(["values", "horizon"])
    table = groups.agg(lambda own: formats.span((100 * own).round()))
    return f"There are {rates['trials'].min()} trials of each kind and size.\n\n{_table(table.reset_index())}"


def _table(table: pd.DataFrame) -> str:
    """Without padding, so that a changed cell changes one line."""
    padded = markdown.render(arranging.plain(table.rename(columns=lambda name: name.replace("_", " "))))
    return re.sub(" +", " ", re.sub(r"(?<=\|):?-+(:?)(?=\|)", r" ---\1 ", padded))


def example() -> str:
    return f"```python\n{(ROOT / 'docs/examples/hill_climber.py').read_text('utf-8')}```\n"


MAKERS: dict[str, Callable[[], str]] = {
    make.__name__: make
    for make in (
        answer,
        verdicts,
        time,
        example_rank,
        benchmarks,
        recurrent_ppo,
        ftse,
        cost,
        example,
        competitions,
        advice,
    )
}


def pages() -> list[Path]:
    return [ROOT / "README.md", ROOT / "benchmarks/README.md", *sorted((ROOT / "docs").glob("*.md"))]


def filled(text: str) -> str:
    return BLOCK.sub(lambda block: block[1] + MAKERS[block[2]]() + block[3], text)


if __name__ == "__main__":
    for page in pages():
        page.write_text(filled(page.read_text("utf-8")), "utf-8")
