"""A claim under every plain reading that was run, and what that means for its finding."""

import dataclasses
import itertools
from dataclasses import dataclass

import numpy as np
import pandas as pd

from evornn.records.protocol import Protocol
from evornn.report.sources import Analysis
from evornn.report.verdicts import Judge, Statement
from evornn.statistics.judgement import Judgement

OURS = "ours"
"""A choice's option where a reading leaves it as the protocol `paper` has it."""
_PAPER = Protocol("paper")


@dataclass(frozen=True)
class Multiverse:
    judgements: dict[Protocol, Judgement]
    confirmed: list[Protocol]
    """Our own reading, and those that were named before the run."""

    @classmethod
    def of(cls, judge: Judge, statement: Statement, analysis: Analysis) -> "Multiverse":
        readings = [each for each in map(Protocol.parse, analysis.readings) if each.readings]
        touched = any(judge.changes(statement, each) for each in readings)
        judgements = {each: judge.judge(statement, each) for each in [_PAPER, *(readings if touched else [])]}
        judgements = {each: own for each, own in judgements.items() if own.evidence or each == _PAPER}
        named = [_PAPER, *map(Protocol.parse, analysis.confirmed)]
        return cls(judgements, [each for each in dict.fromkeys(named) if each in judgements])

    @property
    def holding(self) -> list[Protocol]:
        return [each for each, judgement in self.judgements.items() if judgement.finding == "holds"]

    @property
    def disagreement(self) -> tuple[Protocol, Protocol] | None:
        """A confirmed reading under which the claim holds, and the most similar under which it does not."""
        against = [each for each in self.confirmed if self.judgements[each].verdict == "contradicted"]
        pairs = itertools.product([each for each in self.confirmed if each in self.holding], against)
        return min(pairs, key=lambda pair: len({*pair[0].readings} ^ {*pair[1].readings}), default=None)

    @property
    def judgement(self) -> Judgement:
        """The finding under `paper`. A claim that some plain reading supports never fails."""
        own = self.judgements[_PAPER]
        if self.disagreement:
            return dataclasses.replace(own, finding="depends on a reading")
        if own.verdict == "contradicted" and self.holding:
            remark = (
                f"It would fail but for the reading {self.holding[0]}, which is not confirmed on other seeds."
            )
            return dataclasses.replace(own, finding="unresolved", remark=remark)
        return own

    def options(self) -> pd.DataFrame:
        """A row for each reading, and a column for each choice."""
        alternatives = [dict(each.readings) for each in self.judgements]
        return pd.DataFrame(alternatives, list(map(str, self.judgements))).fillna(OURS)

    def deciding_choice(self) -> str:
        """The choice whose options differ most in the comparisons for the claim, less those against."""
        judgements = self.judgements.values()
        net_counts = pd.Series([own.tally["agrees"] - own.tally["opposes"] for own in judgements])
        support = net_counts / [max(len(own.counted), 1) for own in judgements]
        options = self.options()
        if pair := self.disagreement:
            options = options[sorted({each.choice for each in {*pair[0].readings} ^ {*pair[1].readings}})]
        elif len({own.finding for own in self.judgements.values()}) == 1:
            return ""
        gaps = {name: np.ptp(support.groupby(own.to_numpy()).mean()) for name, own in options.items()}
        return str(max(gaps, key=gaps.__getitem__)) if any(gaps.values()) else ""
