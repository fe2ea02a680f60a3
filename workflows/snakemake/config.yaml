# The defaults. Override them with `--config key=value` or `--configfile FILE`.

# A FASTA or FASTQ file, or a list of files to take together.
reads: []
outdir: results

# "group" runs wad-group, and suits most runs. "cluster" runs wad-matrix and wad-cluster.
method: cluster

# The number of parallel jobs.
shards: 8

# About this many reads are drawn to find the common groups, or to tune eps on.
sample_size: 10000
seed: 1

## Only for method=group

# Groups of fewer reads are noise; 2 if unset.
min_size: null
# More flags for wad-group where it forms groups, such as "--similarity 0.6".
group_flags: ""
# Flags for every tool that reads the reads, such as "--size-suffix".
input_flags: ""

## Only for method=cluster

# DBSCAN's settings. With no eps, it is tuned on the sample, and so is min_samples if unset.
eps: null
min_samples: null
# The tuner takes the largest eps that keeps the sample's clusters apart. Among more reads they
# would touch, so eps is multiplied by this, unless the sample is all the reads.
eps_scale: 0.9

# More flags for every wad-matrix and every wad-cluster, such as "--both-strands" and "--sizes".
matrix_flags: ""
cluster_flags: ""
