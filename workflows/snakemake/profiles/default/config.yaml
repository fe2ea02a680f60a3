# Snakemake loads this by itself. One job's death should cost only that job.
keep-going: true
rerun-incomplete: true
