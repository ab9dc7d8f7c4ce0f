import json
from pathlib import Path

import pandas as pd
from job import logged

from evornn.experiment.condition import Condition
from evornn.experiment.tuning import CHOSEN_COLUMNS, Trials
from evornn.records import tidy
from evornn.records.atomic import write_atomically

with logged(snakemake):
    trials, output = Trials(map(Path, snakemake.input.trials)), Path(snakemake.output.chosen)
    conditions = list(map(Condition.load, snakemake.params.conditions))
    rows = [
        row
        for condition, searches in zip(conditions, snakemake.params.searches, strict=True)
        for search in searches
        for row in trials.chosen(condition, search)
    ]
    if output.suffix == ".csv":
        tidy.write(output, pd.DataFrame(rows, columns=CHOSEN_COLUMNS))
    else:  # the released chosen.json of one condition
        tuned = [
            {name: row[name] for name in ("dataset", "setting", "trial", "at_edge") if row[name] is not None}
            | {name: json.loads(row[name]) for name in ("range", "chosen")}
            for row in rows
        ]
        write_atomically(
            output, json.dumps(conditions[0].names | {"trials": rows[0]["trials"], "tuned": tuned})
        )
