from evornn.pipeline.code_hash import package_hash


rule install_peers:
    """Install the libraries that the benchmarks compare with, apart from the environment."""
    input:
        Path(workflow.basedir, "envs", "peers.lock"),
    output:
        directory("results/peers"),
    log:
        "results/logs/peers.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    conda:
        ENVIRONMENT
    shell:
        "python3 -m pip install --no-deps --target {output:q} --requirement {input:q} > {log:q} 2>&1"


rule run_benchmarks:
    """Time our code against its peers. It claims every core, so that nothing runs beside it."""
    input:
        peers="results/peers",
        code=sorted(Path(workflow.basedir, "benchmarks").glob("*.py")),
    output:
        paths.BENCHMARKS,
    log:
        "results/logs/benchmarks.log",
    params:
        script=lambda _, input: Path(input.code[0]).with_name("run.py"),
        code_hash=lambda _: package_hash(),
    localrule: True
    threads: workflow.cores
    resources:
        mem_mb=4000,
        runtime=30,
    conda:
        ENVIRONMENT
    shell:
        "env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1"
        " PYTHONPATH={input.peers:q} python3 {params.script:q} {output:q} > {log:q} 2>&1"
