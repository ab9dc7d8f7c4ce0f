# The time and memory that each job asks of a cluster. Both grow with each retry.


def minutes(estimate):
    """`estimate` gives the Cost of a job from its wildcards."""
    return lambda wildcards, attempt: min(
        estimate(wildcards).minutes_to_request * 3 ** (attempt - 1), CONFIG.cluster.most_minutes
    )


def megabytes(estimate):
    return lambda wildcards, attempt: estimate(wildcards).megabytes * 2 ** (attempt - 1)


def cost_of_analysis(wildcards):
    return batches.analysis_cost(design(wildcards))


def cost_of_tuning(wildcards):
    searches, trials = numbers(wildcards.searches), numbers(wildcards.trials)
    return batches.tuning_cost(design(wildcards), group(wildcards).tuned, searches, trials)


def cost_of_training(wildcards):
    return batches.training_cost(design(wildcards), group(wildcards).conditions, numbers(wildcards.seeds))
