"""Which method to use, and how to say it."""

import math
from collections.abc import Callable, Sequence

from evornn.fitting.catalogue import load_catalogue
from evornn.report.formats import number
from evornn.statistics.forecasts import detectable_ratio, p_of_lower_error
from evornn.statistics.intervals import ALPHA, MARGIN
from evornn.studies.compare.entries import Entry

USUAL = "combination"
"""It forecasts better than whichever baseline happens to win a short test span."""
TOO_SHORT = 2
"""A series is too short to tell if the test would miss a network with this many times less error."""


def ranked(entries: Sequence[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: (entry.mse, not entry.is_baseline))


def choice(entries: Sequence[Entry]) -> tuple[Entry, Entry]:
    """What to use, and which baseline to use if it must be one."""
    baselines = [entry for entry in ranked(entries) if entry.is_baseline and entry.is_finite]
    networks = [entry for entry in ranked(entries) if not entry.is_baseline]
    usual = next((entry for entry in baselines if entry.method == USUAL), baselines[0])
    baseline = _clearly_better([entry for entry in baselines if entry is not usual], usual, usual)
    return _clearly_better(networks, baseline, baselines[0]), baseline


def _clearly_better(rivals: Sequence[Entry], holder: Entry, best: Entry) -> Entry:
    """The first rival that beats `best` by the margin and the holder by the test; or else the holder.

    The test is corrected, since one of many rivals may be lucky.
    """
    for rival in rivals:
        is_better = rival.is_finite and rival.mse * MARGIN < best.mse and not best.is_exact
        if is_better and p_of_lower_error(rival.errors, holder.errors, holder.overlap) < ALPHA / len(rivals):
            return rival
    return holder


def sentences(entries: Sequence[Entry], meaning: Callable[[str], str]) -> list[str]:
    """The advice, and then what it rests on. `meaning` gives a method's name in a sentence."""

    def name(entry: Entry) -> str:
        if entry.is_baseline:
            return meaning(entry.method)
        network = load_catalogue().networks.get(entry.network)
        return f"{network.meaning if network else entry.network} trained by {meaning(entry.method)}"

    chosen, baseline = choice(entries)
    first, networks = ranked(entries)[0], sum(not entry.is_baseline for entry in entries)
    error = f"In the test span, its root mean squared error was {number(math.sqrt(chosen.mse))}"
    if chosen is not baseline:
        return [
            f"Use {name(chosen)}. It forecast this series clearly better than the baselines.",
            f"{error}, against {number(math.sqrt(baseline.mse))} for {name(baseline)}.",
        ]
    verdict = "No network forecast this series clearly better." if networks else "No network was run."
    said = [f"Use {name(chosen)}. {verdict}", f"{error}."]
    if first.mse * MARGIN < chosen.mse and first.is_finite and not chosen.is_exact:
        least = number(math.sqrt(first.mse))
        said.append(f"The least was {least}, for {name(first)}, but that lead is too uncertain to rely on.")
    if networks and not chosen.is_exact:
        needed = math.sqrt(detectable_ratio(chosen.errors, chosen.overlap, ALPHA / networks))
        if needed > TOO_SHORT:
            said.append(
                "The series is too short to tell whether a network would help at this horizon. To rule out "
                f"chance, a network's error would have to be about {number(needed, 2)} times smaller."
            )
    return said
