# Each table, figure and text has an entry in workflow/items/{study}.yaml, which names its inputs.


rule make_table:
    """Make one table, as CSV, Markdown and LaTeX."""
    input:
        unpack(item_inputs),
        tracked_since=TRACKED_SINCE,
    output:
        csv=report("results/{scale}/{study}/{item}.csv", "../report/item.rst", "{study}", "Tables"),
        markdown="results/{scale}/{study}/{item}.md",
        latex="results/{scale}/{study}/{item}.tex",
    wildcard_constraints:
        item=item_names("table"),
    params:
        item=lambda w: item(w).model_dump(),
        config=lambda w: settings(design(w).subset(item(w).subset)) if "config" in item(w).reads else [],
        analysis=analysis,
        code=lambda w: code_of_results(w, item(w).module(w.study), "evornn.pages.tables", *layout_modules(w.study)),
    log:
        "results/{scale}/logs/{study}/{item}.log",
    benchmark:
        "results/{scale}/timings/{study}/{item}.tsv"
    resources:
        **memory_and_time(cost_of_analysis),
    conda:
        ENVIRONMENT
    script:
        "../scripts/make_table.py"


rule draw_figure:
    """Draw one figure by running its notebook, and keep the notebook as it ran."""
    input:
        unpack(item_inputs),
        notebook=notebook,
        tracked_since=TRACKED_SINCE,
    output:
        svg=report("results/{scale}/{study}/{item}.svg", "../report/item.rst", "{study}", "Figures"),
        png="results/{scale}/{study}/{item}.png",
        pdf="results/{scale}/{study}/{item}.pdf",
        data="results/{scale}/{study}/{item}.data.csv",
        notebook="results/{scale}/{study}/{item}.ipynb",
    wildcard_constraints:
        item=item_names("figure"),
    params:
        item=lambda w: item(w).model_dump(),
        code=code_of_figure,
    log:
        "results/{scale}/logs/{study}/{item}.log",
    benchmark:
        "results/{scale}/timings/{study}/{item}.tsv"
    resources:
        **memory_and_time(cost_of_analysis),
    conda:
        ENVIRONMENT
    script:
        "../scripts/draw_figure.py"


rule write_text:
    """Make a short text from the runs, such as the advice of `compare`."""
    input:
        unpack(item_inputs),
    output:
        text="results/{scale}/{study}/{item}.txt",
    wildcard_constraints:
        item=item_names("text"),
    params:
        code=lambda w: code_of_results(w, item(w).module(w.study)),
    log:
        "results/{scale}/logs/{study}/{item}.log",
    benchmark:
        "results/{scale}/timings/{study}/{item}.tsv"
    resources:
        **memory_and_time(cost_of_analysis),
    conda:
        ENVIRONMENT
    script:
        "../scripts/write_text.py"


rule write_findings:
    """Fill a study's prose, in src/evornn/studies/{study}/findings.md, with numbers from its runs."""
    input:
        unpack(item_inputs),
    output:
        markdown="results/{scale}/{study}/{item,findings}.md",
        text="results/{scale}/{study}/{item,findings}.txt",
    params:
        analysis=analysis,
        code=lambda w: code_hash(["evornn.pages.prose"], prose_of(w.study)),
    log:
        "results/{scale}/logs/{study}/{item}.log",
    benchmark:
        "results/{scale}/timings/{study}/{item}.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/write_findings.py"


ruleorder: write_findings > write_text
