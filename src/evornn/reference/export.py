"""Keeps what a study's tables and figures need of its records: a small part of them."""

import json
import lzma
from collections import defaultdict
from pathlib import Path
from typing import Any, ClassVar

from evornn.errors import UserError
from evornn.pipeline.plan import RULES, Plan
from evornn.records.atomic import write_atomically
from evornn.records.record import Record, read_records
from evornn.report import stored
from evornn.report.sources import Sources, make_item

_CURVE_DIGITS, _PREDICTION_DIGITS, _MOST_WEIGHTS = 3, 6, 700


class _Watched(Record):
    """Notes which of its details are read."""

    read: ClassVar[dict[tuple[object, ...], set[str]]] = defaultdict(set)

    def __getattribute__(self, name: str) -> Any:
        if name in stored.DETAIL_FIELDS:
            _Watched.read[_key(self)].add(name)
        return super().__getattribute__(name)


def _key(record: Record) -> tuple[object, ...]:
    return tuple(getattr(record, name) for name in stored.KEY)


def export(plan: Plan, study: str, folder: Path) -> dict[str, Any]:
    """Writes runs.csv and the details. Returns what the records say of where they come from."""
    jobs = {path: job for path, job in plan.jobs.items() if job.study == study}
    whole = Sources(
        {},
        [
            Path(path)
            for path, job in jobs.items()
            if job.rule in ("train", "choose_settings", "check_control")
        ],
    )
    _Watched.read.clear()
    hashes = {json.loads(job.spec)["code_hash"] for job in jobs.values()}
    if any(record.code_hash not in hashes for record in whole.records):
        raise UserError(f"The runs of {study} were made by other code than this. Run the workflow again.")
    for job in jobs.values():
        if job.rule in RULES.values():
            sources = Sources(spec := json.loads(job.spec), map(Path, job.inputs))
            sources.records = [_Watched.model_construct(**vars(record)) for record in sources.records]
            make_item(spec, sources)
    details: dict[str, dict[int, Any]] = {name: {} for name in stored.DETAIL_FIELDS}
    for row, record in enumerate(whole.records):
        for name in _Watched.read.get(_key(record), ()):
            details[name][row] = _rounded(record, name)
    details["weights"] = _sample_of_weights(whole.records)
    kept = details | {"chosen": whole.chosen, "controls": whole.controls.to_dict("records")}
    write_atomically(
        folder / study / stored.DETAILS, lzma.compress(json.dumps(kept, separators=(",", ":")).encode())
    )
    runs = whole.runs.assign(seconds=whole.runs["seconds"].map(lambda seconds: float(f"{seconds:.3g}")))
    write_atomically(folder / study / stored.RUNS, runs.to_csv(index=False))
    checksums = {
        Path(path).stem: Path(f"{path}.sha256").read_text("utf-8").split()[0]
        for path, job in jobs.items()
        if job.rule == "make_series" and Path(path).exists()
    }
    environments = [
        json.loads(text) for text in sorted({json.dumps(record.environment) for record in whole.records})
    ]
    tuning = sum(
        record.seconds
        for path, job in jobs.items()
        if job.rule == "run_trials"
        for record in read_records(Path(path))
    )
    seconds = {"runs": round(float(whole.runs["seconds"].sum())), "tuning": round(tuning)}
    return {"runs": len(runs), "cpu_seconds": seconds, "series": checksums, "environments": environments}


def _rounded(record: Record, name: str) -> Any:
    if name == "curve":
        return [(spent, float(f"{loss:.{_CURVE_DIGITS}g}")) for spent, loss in record.curve]
    if name == "predictions":
        return [float(f"{value:.{_PREDICTION_DIGITS}g}") for value in record.predictions]
    return record.settings


def _sample_of_weights(records: list[Record]) -> dict[int, Any]:
    """The first finished run of each method on each network. Evolino's weights lack its readout."""
    firsts = {
        (record.network, record.method): row
        for row, record in reversed(list(enumerate(records)))
        if record.status == "ok"
        and record.network not in ("none", "evolino_lstm")
        and len(record.weights) <= _MOST_WEIGHTS
    }
    return {row: records[row].weights for row in sorted(firsts.values())}
