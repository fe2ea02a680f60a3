# Snakemake loads this by itself. One shard's death should cost only that shard.
keep-going: true
rerun-incomplete: true
