# The defaults. Override them with `--config key=value` or `--configfile FILE`.

# A FASTA or FASTQ file, a glob, or a list of those; for method=variants also folders and BAM.
reads: []
outdir: results

# "variants" runs wad-variants, "group" wad-group, and "cluster" wad-matrix and wad-cluster.
method: cluster

# The number of parallel jobs; for method=variants, those of each sample if there are regions.
shards: 8

# For method=variants and group: flags for every tool that reads the reads, such as "--size-suffix".
input_flags: ""

## Only for method=variants

# A sheet that renames the barcodes of the reads, or that names each sample's files in place of reads.
samples: ""
# FWD,REV or a FASTA file; and a BED file, for aligned reads.
primers: ""
regions: ""
# More flags for each sample's wad-variants, for the vsearch that merges mates, and for wad-variants --merge.
variants_flags: ""
mates_flags: ""
merge_flags: ""

## For method=group and cluster

# About this many reads are drawn to find the common groups, or to tune eps on.
sample_size: 10000
seed: 1

## Only for method=group

# Groups of fewer reads are noise; 2 if unset.
min_size: null
# More flags for wad-group where it forms groups, such as "--similarity 0.6".
group_flags: ""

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
