# The defaults. Override them with `--config key=value` or `--configfile FILE`.

# A FASTA or FASTQ file, or a list of files to cluster together.
reads: []
outdir: results

# The number of wad-matrix jobs.
shards: 8

# DBSCAN's settings. With no eps, it is tuned on a sample, and so is min_samples if unset.
eps: null
min_samples: null

# About this many reads are drawn for tuning. It should give each locus ten or more.
sample_size: 10000
seed: 1
# The tuner takes the largest eps that keeps the sample's clusters apart. Among more reads they
# would touch, so eps is multiplied by this, unless the sample is all the reads.
eps_scale: 0.9

# More flags for every wad-matrix and every wad-cluster, such as "--both-strands" and "--sizes".
matrix_flags: ""
cluster_flags: ""
