rule install_peers:
    """Install the libraries that the benchmarks compare with, apart from the environment."""
    input:
        lock=ROOT / "envs" / "peers.lock",
    output:
        peers=directory("results/peers"),
    params:
        python=sys.executable,
    log:
        "results/logs/peers.log",
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        "{params.python:q} -m pip install --no-deps --target {output:q} --requirement {input:q} > {log:q} 2>&1"


rule run_benchmarks:
    """Time our code against its peers."""
    input:
        peers="results/peers",
        script=ROOT / "benchmarks" / "run.py",
    output:
        "results/benchmarks.csv",
    params:
        python=sys.executable,
        code=lambda _: (package_hash(), code_hash([], ROOT.glob("benchmarks/*.py"))),
    log:
        "results/logs/benchmarks.log",
    localrule: True
    threads: 1024  # every core, so that nothing runs beside it
    conda:
        ENVIRONMENT
    shell:
        "env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE -u PYTHONSAFEPATH OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1"
        " PYTHONPATH={input.peers:q} {params.python:q} {input.script:q} {output:q} > {log:q} 2>&1"
