# The time and memory that each job asks of a cluster. Both grow with each retry.
import collections

from evornn.experiment import slurm

TIME_LIMITS = [CONFIG.cluster.most_minutes]


def heed_time_limits(jobs):
    """Refuses a job that is too long for its partition, and keeps retries within the limit."""
    needed = collections.defaultdict(list)
    for job in (each for each in jobs if not each.is_local and each.resources.get("runtime")):
        needed[job.resources.get("slurm_partition")].append(job.resources.get("runtime"))
    TIME_LIMITS.extend(slurm.most_minutes(partition, max(own)) for partition, own in needed.items())


def memory_and_time(cost):
    """`cost` gives the Cost of a job from its wildcards."""
    return {
        "mem_mb": lambda w, attempt: cost(w).megabytes * 2 ** (attempt - 1),
        "runtime": lambda w, attempt: min(cost(w).minutes_to_request * 3 ** (attempt - 1), *TIME_LIMITS),
    }


def cost_of_analysis(wildcards):
    return batches.analysis_cost(design(wildcards))


def cost_of_tuning(wildcards):
    searches, trials = numbers(wildcards.searches), numbers(wildcards.trials)
    return batches.tuning_cost(design(wildcards), group(wildcards).tuned, searches, trials)


def cost_of_training(wildcards):
    return batches.training_cost(design(wildcards), group(wildcards).conditions, numbers(wildcards.seeds))
