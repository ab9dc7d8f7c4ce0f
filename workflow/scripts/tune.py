from pathlib import Path

from job import logged

from evornn.experiment import own_reads
from evornn.experiment.runner import runners
from evornn.experiment.tuning import run_trials
from evornn.records.record import write_records

with logged(snakemake):
    params = snakemake.params
    records = (
        record
        for condition, runner in runners(params.conditions, snakemake.input.series, params.code)
        for search in params.searches
        for record in run_trials(runner, condition, search, params.trials)
    )
    write_records(Path(snakemake.output.trials), records)
    own_reads.note(map(Path, params.own_optimisers))
