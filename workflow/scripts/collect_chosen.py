import pandas as pd
from job import logged

from evornn.experiment.condition import Condition
from evornn.experiment.trials import Trials
from evornn.records import tidy
from evornn.records.record import records_in

with logged(snakemake):
    trials = Trials(records_in(snakemake.input.trials))
    rows = [
        row
        for condition in map(Condition.load, snakemake.params.conditions)
        for search in condition.used_searches
        for row in trials.chosen(condition, search)
    ]
    tidy.write(snakemake.output.chosen, pd.DataFrame(rows, columns=tidy.CHOSEN_COLUMNS))
