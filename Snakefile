from evornn.pipeline.workflow import item_pattern, start, wildcard_patterns
from evornn.report import paths

# `config` holds only the user's overrides. They are laid over config.yaml and the scale, and validated.
STUDY = start(workflow.basedir, config)


rule all:
    input:
        lambda _: STUDY.everything(),


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/train.smk"
include: "workflow/rules/analyse.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/benchmark.smk"
