# Plumbing around a run: nothing here affects a result.
import atexit
import os
import shlex

from evornn.experiment import folders
from evornn.experiment.lock import sole_use

atexit.register(gc.freeze)  # this spares the sweep at exit

STATE = Path(".snakemake", "evornn")

with one_line_errors():
    folders.require_room()

# Snakemake puts its Python into shell commands unquoted, so one with a space in its path is found on PATH.
if shlex.quote(sys.executable) != sys.executable:
    os.environ.update(PATH=os.pathsep.join([os.path.dirname(sys.executable), *os.get_exec_path()]))
    sys.executable = os.path.basename(sys.executable)

# Snakemake sees changed settings only while .snakemake lasts. This file is as old as that folder, and is an
# input of every rule that may have no other, so results from before it are made again. `--touch` keeps them.
TRACKED_SINCE = local(str(STATE / "tracked_since"))  # `local` keeps a module's prefix off a path
if not Path(TRACKED_SINCE).exists():
    STATE.mkdir(parents=True, exist_ok=True)
    Path(TRACKED_SINCE).touch()

FAILURES = STATE / "failures"
os.environ.update(EVORNN_WORKFLOW_PROCESS=str(os.getpid()), EVORNN_FAILURES=str(FAILURES))  # for scripts/job.py
os.environ.update(PYTHONSAFEPATH="1")  # on a cluster, jobs start with `python -m snakemake` in this folder


onstart:
    with one_line_errors():
        atexit.register(sole_use(Path.cwd(), "workflow").lock.release)
        jobs = list(workflow.dag.needrun_jobs())
        folders.require_ours({job.wildcards.get("scale") for job in jobs}, adopt=workflow.touch)
        if workflow.non_local_exec:
            heed_time_limits(jobs)
    atexit.register(folders.say_if_full)  # at exit, since Snakemake's own handler needs room too
    for scale, study in {(job.wildcards.scale, job.wildcards.study) for job in jobs if job.name == "collect_runs"}:
        versions.write(Path("results", scale, study, "tidy"), versions_of_methods(scale, study))
    FAILURES.write_text("")


onsuccess:
    for page in Path("results").glob("*/report.html"):
        if page.stat().st_mtime > FAILURES.stat().st_mtime:  # this run wrote it
            atexit.register(print, f"The report: {page.resolve()}")  # at exit, so that it is the last line


onerror:
    print(FAILURES.read_text(), end="", file=sys.stderr)
