from pathlib import Path

from job import logged

from evornn.experiment import own_reads
from evornn.experiment.runner import runners
from evornn.experiment.tuning import Trials
from evornn.records.record import write_records

with logged(snakemake):
    params, trials = snakemake.params, Trials(map(Path, snakemake.input.trials))
    records = (
        runner.run(trials.setup(condition, dataset, seed), dataset, seed)
        for condition, runner in runners(params.conditions, snakemake.input.series, params.code)
        for dataset in condition.datasets
        for seed in params.batch
        if seed in condition.seeds
    )
    write_records(Path(snakemake.output.records), records)
    own_reads.note(map(Path, params.own_optimisers))
