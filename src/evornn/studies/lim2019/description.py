"""What the main series is, told from the series that ran. The chapter's other words suit any series."""

from evornn.report.sources import Sources


def describe(sources: Sources) -> list[str]:
    columns = sources.series("intraday")
    steps_a_day = len(set(columns["slot"]))
    a_day = steps_a_day if steps_a_day > 1 else "one"
    size = f"{len(columns['variance']):,} realised variances, {a_day} a day"
    if "oracle" in columns:  # only a simulator knows the expected variance
        return [
            f"The main series is simulated, since the paper's prices are licensed. It has {size}, and is "
            "fitted to the statistics of real markets. The tables and figures call it intraday."
        ]
    name = "intraday" if steps_a_day > 1 else "by its key in the config, intraday, although it is daily"
    return [
        f"The main series comes from the user's own data. It has {size}. "
        f"The tables and figures call it {name}."
    ]
