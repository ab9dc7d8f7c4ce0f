"""Fills the blocks between `<!-- generated: NAME -->` and `<!-- end -->` in the README and the docs."""

import re
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from evornn.report import stored
from evornn.report.catalogue import load_study, paper_names
from evornn.report.tables import arranging, markdown
from evornn.report.verdicts import load_claims, versions

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / stored.RELATIVE
BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
HEADLINES = {
    "schmidhuber2005": "evolino_generalises_further_n",
    "delgado2006": "evolution_beats_gradients_test",
    "saadat2017": "hs_beats_pso_test",
    "lim2019": "es_beats_sgd_test",
}


def verdicts() -> str:
    claims, parts = (pd.read_csv(REFERENCE / name) for name in ("claims.csv", "comparisons.csv"))
    rows = []
    for study, headline in HEADLINES.items():
        theirs = [name for claim in load_claims(study) if not claim.is_ours for name, *_ in versions(claim)]
        own = claims[(claims["study"] == study) & claims["claim"].isin(theirs)]
        central = own[own["claim"] == headline].set_index("protocol")
        evidence = parts[(parts["study"] == study) & (parts["claim"] == headline)].groupby("protocol")
        counts = (
            own["verdict"]
            .value_counts()
            .reindex(["supported", "contradicted", "inconclusive", "not_testable"], fill_value=0)
        )
        rows.append(
            {
                "paper": load_study(study).short,
                "a central claim": central["statement"].iloc[0],
                "as printed": _verdict(central.loc["paper"], evidence.get_group("paper")),
                "done fairly": _verdict(central.loc["fair"], evidence.get_group("fair")),
                "all verdicts": ", ".join(
                    f"{count} {name.replace('_', ' ')}" for name, count in counts.items() if count
                ),
            }
        )
    return _table(pd.DataFrame(rows))


def _verdict(claim: pd.Series, parts: pd.DataFrame) -> str:
    """Every headline says that one method beats another, so a ratio that may be 1 is a tie."""
    if claim["verdict"] != "contradicted":
        return str(claim["verdict"])
    against = parts[parts["verdict"] == "contradicted"]
    losses = int((against["low"] > 1).sum())
    counts = {"loses": losses, "ties": len(against) - losses, "wins": (parts["verdict"] == "supported").sum()}
    outcomes = ", ".join(f"{name} {count}" for name, count in counts.items() if count)
    return f"contradicted: {outcomes} of {len(parts)} comparisons"


def findings() -> str:
    return "\n".join(
        f"## {load_study(name).short}: {load_study(name).title}\n\n"
        + "\n\n".join((REFERENCE / name / "findings.txt").read_text("utf-8").splitlines())
        + "\n"
        for name in (*sorted(paper_names(), key=lambda name: name[-4:]), "arena")
    )


def benchmarks() -> str:
    return _table(pd.read_csv(REFERENCE / "benchmarks.csv"))


def cost() -> str:
    provenance = stored.read_provenance(REFERENCE)
    table = pd.DataFrame(
        {"study": name, "runs": study["runs"]}
        | {f"CPU minutes of {part}": seconds / 60 for part, seconds in study["cpu_seconds"].items()}
        for name, study in provenance["studies"].items()
    )
    table.loc[len(table)] = ["all", *(table[name].sum() for name in table.columns[1:])]
    cpus = {
        environment["cpu"]
        for study in provenance["studies"].values()
        for environment in study["environments"]
    }
    return f"The CPU is {', '.join(sorted(cpus))}.\n\n{_table(table)}"


def _table(table: pd.DataFrame) -> str:
    """Without padding, so that a changed cell changes one line."""
    padded = markdown.render(arranging.plain(table.rename(columns=lambda name: name.replace("_", " "))))
    return re.sub(" +", " ", re.sub(r"(?<=\|):?-+(:?)(?=\|)", r" ---\1 ", padded))


def example() -> str:
    return f"```python\n{(ROOT / 'docs/examples/hill_climber.py').read_text('utf-8')}```\n"


MAKERS: dict[str, Callable[[], str]] = {
    make.__name__: make for make in (verdicts, findings, benchmarks, cost, example)
}


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def filled(text: str) -> str:
    return BLOCK.sub(lambda block: block[1] + MAKERS[block[2]]() + block[3], text)


if __name__ == "__main__":
    for page in pages():
        page.write_text(filled(page.read_text("utf-8")), "utf-8")
