import atexit
from pathlib import Path

from evornn.pipeline import session
from evornn.pipeline.workflow import JobLookup

ENVIRONMENT = str(Path(workflow.basedir, "envs", "environment.yaml"))
USES_CONDA = "CONDA" in {method.name for method in workflow.deployment_settings.deployment_method}
UNBLOCKS_OTHERS = 10**9

# Every rule runs the module of its own name in evornn.pipeline.jobs. The specification holds the
# job's slice of the config and a hash of its source, so a change in either reruns that job alone.
JOB = (f"PYTHONPATH={session.LENT} " if USES_CONDA else "") + (
    "python3 -m evornn.pipeline.warm_start evornn.cli.job {params.spec:q}"
    " --inputs {input:q} --outputs {output:q} > {log:q} 2>&1"
)


wildcard_constraints:
    **wildcard_patterns(),


def job(first_output):
    return JobLookup(STUDY, first_output, is_submitted=lambda: not workflow.local_exec)


def item_files(kind):
    return [paths.ITEM + suffix for suffix in paths.SUFFIXES[kind]]


def figure_inputs(wildcards):
    notebook = "summary" if wildcards.item == "verdicts" else wildcards.study
    sources = job(item_files("figure")[0]).inputs(wildcards)
    return [*sources, str(Path(workflow.basedir, "notebooks", f"{notebook}.ipynb"))]


onstart:
    session.begin(USES_CONDA)
    session.drop_default_rate_limit(workflow.scheduler)


onerror:
    session.explain_failure(str(log) for failed in workflow.scheduler.failed for log in failed.log)


onsuccess:
    if any(STUDY.report in target.input for target in workflow.dag.targetjobs):
        # At exit, so that it is the last line.
        atexit.register(print, f"The report: {Path(STUDY.report).resolve()}")
