import dataclasses
import json
from pathlib import Path

import pandas as pd
from job import logged

from evornn.experiment.condition import Condition
from evornn.experiment.setups import study_module
from evornn.records import tidy
from evornn.records.atomic import write_atomically
from evornn.records.checks import CHECK_COLUMNS
from evornn.records.streams import stream

with logged(snakemake):
    study, output = snakemake.wildcards.study, Path(snakemake.output.checks)
    controls = study_module(study, "controls")
    settings = controls.Settings(**snakemake.params.controls)
    rows = [
        {"method": each.method, **dataclasses.asdict(check), "passed": check.passed}
        for each in map(Condition.load, snakemake.params.methods)
        if snakemake.wildcards.get("method", each.method) == each.method
        for check in controls.check(
            each.setup.method, settings, stream(study, each.method, "positive control")
        )
    ]
    if output.suffix == ".csv":
        tidy.write(output, pd.DataFrame(rows, columns=CHECK_COLUMNS))
    else:  # the released file of one method
        write_atomically(output, json.dumps(rows, indent=1))
