"""The results that go against a paper, or against our reading of it, and that its chapter must link to."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from evornn.declarations import load_study
from evornn.report.sources import Sources
from evornn.report.verdicts import load_statements


class Duty(NamedTuple):
    """A result to report. A link to any one of the targets reports it."""

    targets: tuple[str, ...]
    sentence: str


def omitted(sources: Sources, linked: Collection[str]) -> list[Duty]:
    if not load_study(sources.study).is_paper:
        return []
    duties = [*_failed_claims(sources), *_deciding_choices(sources), *_failed_controls(sources)]
    distinct = {duty.targets: duty for duty in duties}.values()
    return [duty for duty in distinct if not any(target in linked for target in duty.targets)]


def _failed_claims(sources: Sources) -> Iterator[Duty]:
    """Each claim that fails or shows no advantage under `fair`. Its metrics may share a link."""
    claims = sources.table("claims").query("protocol == 'fair' and verdict == 'contradicted'")
    statements = {each.id: each for each in load_statements(sources.study)}
    for row in claims.itertuples():
        statement = statements[row.claim]
        siblings = [name for name, each in statements.items() if each.claim is statement.claim]
        finding = "fails" if row.finding == "fails" else "shows no advantage"
        yield Duty(
            tuple(f"claims.csv#{name}" for name in siblings),
            f"Under the fair protocol, [this claim {finding}](claims.csv#{row.claim}): {statement.text}.",
        )


def _deciding_choices(sources: Sources) -> Iterator[Duty]:
    """The deciding choice of each main claim that holds under our reading, but under fewer than half."""
    multiverse = sources.table("multiverse")
    claims = sources.table("claims").query("protocol == 'paper' and main").dropna(subset="deciding_choice")
    for row in claims.itertuples():
        holds = multiverse[multiverse["claim"] == row.claim].set_index("reading")["finding"].eq("holds")
        if holds["paper"] and holds.mean() < 0.5:
            target = f"sensitivity.md#{row.deciding_choice}"
            yield Duty(
                (target,),
                f"This claim holds under {holds.sum()} of {len(holds)} readings, and [one choice]({target}) "
                f"matters most: {row.statement}.",
            )


def _failed_controls(sources: Sources) -> Iterator[Duty]:
    for method in sources.checks.loc[sources.checks["passed"].eq(False), "method"]:
        target = f"positive_controls.md#{method}"
        yield Duty((target,), f"{sources.method(method).label} [fails a positive control]({target}).")
