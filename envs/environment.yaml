# For `--sdm conda`, or on its own. Then add evornn itself with `pip install --no-deps .`
name: evornn
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - babel>=2.14
  - chardet>=7.4
  - filelock>=3.13
  - ipykernel>=6.29
  - ipython>=8.20
  - jinja2>=3.1
  - jupyter_client>=8.6
  - llvmlite
  - matplotlib-base>=3.9
  - nbformat>=5.10
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - papermill>=2.6
  - psutil>=5.9
  - pydantic>=2.12
  - python-calamine>=0.3
  - pyyaml>=6.0
  - scikit-learn>=1.6
  - scipy>=1.14
  - statsmodels>=0.14
  - tabulate>=0.9
  - threadpoolctl>=3.5
  - traitlets>=5.14
  - pip
  - pip: # Snakemake is not on conda-forge, and not every mirror of it has arch
      - arch>=7.0
      - snakemake>=9.27
      - snakemake-executor-plugin-slurm>=2.8
