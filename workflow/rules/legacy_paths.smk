# The first release kept a folder for each condition. These rules make its files for those who ask for them.
# Nothing else reads them.


use rule tune as tune_one_condition with:
    output:
        trials="results/{scale}/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/search_{searches}/trials_{trials}.jsonl.gz",
    log:
        "results/{scale}/logs/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/search_{searches}/trials_{trials}.log",
    benchmark:
        "results/{scale}/timings/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/search_{searches}/trials_{trials}.tsv"


use rule train as train_one_condition with:
    output:
        records="results/{scale}/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/seeds_{seeds}.jsonl.gz",
    log:
        "results/{scale}/logs/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/seeds_{seeds}.log",
    benchmark:
        "results/{scale}/timings/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/seeds_{seeds}.tsv"


use rule collect_chosen as choose_for_one_condition with:
    input:
        trials=lambda w: trial_files(w, group(w).tuned),
    output:
        chosen="results/{scale}/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/search_{searches}/chosen.json",
    params:
        conditions=lambda w: settings(group(w).tuned),
        searches=lambda w: [numbers(w.searches)],
    log:
        "results/{scale}/logs/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/search_{searches}/chosen.log",
    benchmark:
        "results/{scale}/timings/runs/{study}/{experiment}/{protocol}/{series}/{network}.{method}/search_{searches}/chosen.tsv"


use rule check_controls as check_one_method with:
    output:
        checks="results/{scale}/runs/{study}/positive_controls/{method}.json",
    log:
        "results/{scale}/logs/runs/{study}/positive_controls/{method}.log",
    benchmark:
        "results/{scale}/timings/runs/{study}/positive_controls/{method}.tsv"
