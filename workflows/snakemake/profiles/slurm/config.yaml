# snakemake --profile workflows/snakemake/profiles/slurm
executor: slurm
jobs: 100
# A job that fails, is killed or is lost with its node is tried again, with double the memory.
retries: 2
# Seconds for a shared file system to show a job's output.
latency-wait: 60

default-resources:
  runtime: 240 # minutes
  # slurm_account: my_account
  # slurm_partition: my_partition

# To change what the Snakefile asks for:
# set-threads:
#   shard: 32
# set-resources:
#   shard:
#     mem_mb: 32000
#     runtime: 720
