"""Why a claim has its finding, in words."""

from evornn.report import formats
from evornn.report.multiverse import OURS, Multiverse
from evornn.report.sources import Sources
from evornn.report.verdicts import Statement, controls_passed
from evornn.statistics.comparisons import POOLED
from evornn.statistics.judgement import LEAST_LEARNT, Judgement

_OUTCOMES = {
    "agrees": ("agrees", "agree"),
    "opposes": ("goes the other way", "go the other way"),
    "equivalent": ("finds the two equivalent", "find the two equivalent"),
    "unresolved": ("is unresolved", "are unresolved"),
}
_COST_NOTES = {
    "seconds": "Seconds depend on the implementation and the machine.",
    "operations": "Arithmetic is counted for the methods in their textbook form; another may do less.",
}


def reason(
    sources: Sources,
    statement: Statement,
    judgement: Judgement,
    multiverse: Multiverse | None,
) -> str:
    """A claim has a multiverse under `paper`, and none under `fair`."""
    if judgement.finding == "not testable":
        return judgement.remark
    claim, apart = statement.claim, judgement.by_experiment
    sentences = [_counts(statement, judgement)]
    if len({each.finding for each in apart.values()}) > 1:
        each = (f"On {name} it is “{own.label}”. {_counts(statement, own)}" for name, own in apart.items())
        sentences = ["The substitutes for the paper's data differ.", *each]
    sentences += [
        _weakest(sources, statement, judgement),
        _what_kept_it_from_failing(sources, judgement),
        judgement.remark,
    ]
    if judgement.verdict == "contradicted":
        sentences += [_controls(sources, statement, "paper" if multiverse else "fair"), claim.if_contradicted]
    tuned, searches = sources.analysis.tuned, sources.analysis.searches
    tuned_in = [name for name, method in tuned if name in claim.experiments and method in claim.involved]
    if multiverse:
        sentences.append(_readings(multiverse))
    elif any(searches.get(name, 1) == 1 for name in tuned_in):
        sentences.append("All seeds share one tuning search, so the intervals leave out its luck.")
    return " ".join(filter(None, [*sentences, _COST_NOTES.get(statement.metric), claim.note]))


def _counts(statement: Statement, judgement: Judgement) -> str:
    tally, total = judgement.tally, len(judgement.counted)
    parts = [f"{tally[name]} {words[tally[name] > 1]}" for name, words in _OUTCOMES.items() if tally[name]]  # type: ignore[index]
    if total == 1:
        return f"Its one comparison {parts[0].removeprefix('1 ')}."
    what = "comparisons with the strongest rival" if statement.claim.best_of_all else "comparisons"
    return f"Of {total} {what}, {formats.listed(parts)}."


def _weakest(sources: Sources, statement: Statement, judgement: Judgement) -> str:
    def label(name: str) -> str:
        network, _, method = name.rpartition(".")
        return sources.method(method).label + (f" on the {network.upper()}" if network else "")

    weakest, claim = judgement.weakest, statement.claim
    pair = [
        label(weakest.method),
        "the published value" if claim.rule == "reproduces" else label(weakest.rival),
    ]
    subject = {
        "mostly_not_normal": "the share of samples that are not normal",
        "mostly_within": f"the share of the runs of {pair[0]} that do so",
        "value_within": f"the result of {pair[0]}",
    }.get(claim.rule, "the ratio of {} to {}".format(*pair[:: -1 if claim.higher_is_better else 1]))
    places = [weakest.experiment] if len(claim.experiments) > 1 else []
    places += [weakest.dataset] if weakest.dataset != POOLED else []
    where, estimate = f" ({', '.join(dict.fromkeys(places))})" if places else "", weakest.estimate
    if claim.is_blown_up(estimate.value):
        return f"Runs blew up, so {subject} cannot be measured{where}."
    lead = f"At worst, {subject}" if len(judgement.evidence) > 1 else subject[0].upper() + subject[1:]
    return f"{lead} is {estimate.value:.3g} [{estimate.low:.3g}, {estimate.high:.3g}]{where}."


def _controls(sources: Sources, statement: Statement, base: str) -> str:
    passed = controls_passed(sources, base)
    trainers = sources.runs.loc[sources.runs["network"] != "none", "method"].unique()
    involved = [name for name in trainers if name in statement.claim.involved]
    if all(passed.get(name) for name in involved):
        return "Its methods pass their positive controls."
    exceptions = {
        "No positive control checks {}.": [name for name in involved if name not in passed],
        "A positive control fails for {}.": [name for name in involved if not passed.get(name, True)],
    }
    return " ".join(
        sentence.format(formats.listed([sources.method(name).label for name in names]))
        for sentence, names in exceptions.items()
        if names
    )


def _what_kept_it_from_failing(sources: Sources, judgement: Judgement) -> str:
    against = [each for each in judgement.counted if each.outcome == "opposes"]
    if unproven := sorted({sources.method(name).label for each in against for name in each.unproven}):
        return (
            f"A comparison with {' or '.join(unproven)} does not count against the claim where that method "
            f"fails a positive control, or learns its training set in under {LEAST_LEARNT:.0%} of its runs."
        )
    chance = sum(not each.is_significant for each in against)
    return f"After Holm's correction, {chance} of those against it could be chance." if chance else ""


def _readings(multiverse: Multiverse) -> str:
    judgements, holding = multiverse.judgements, multiverse.holding
    if len(judgements) == 1:
        return ""
    sentences = [f"It holds under {len(holding)} of the {len(judgements)} plain readings that were run."]
    if choice := multiverse.deciding_choice():
        options = multiverse.options()[choice]
        counts = options.index.to_series().isin(map(str, holding)).groupby(options).agg(["sum", "size"])
        parts = [
            f"{row['sum']} of {row['size']} with {'our own reading' if name == OURS else name}"
            for name, row in counts.iterrows()
        ]
        sentences.append(
            f"The choice that matters most is {choice}: it holds under {formats.listed(parts)}."
            if holding
            else f"How many of its comparisons agree turns most on the choice {choice}."
        )
    if pair := multiverse.disagreement:
        sentences.append(
            f"On seeds that did not pick them, it holds under {pair[0]}, and the finding under {pair[1]} is "
            f"“{judgements[pair[1]].label}”."
        )
    return " ".join(sentences)
