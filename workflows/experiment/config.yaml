# Override with `--config key=value` or `--configfile`.

# Tables with the columns label, sample_id and sequence: a list, or paths between blanks.
# Each is named by its file name up to the first dot. With none, the sources below are used.
tables: []
outdir: results/experiment

# For `wad-cluster --tune paper`.
seed: 0
trials: 100

# The paper's three sources.
splice_url: https://archive.ics.uci.edu/ml/machine-learning-databases/molecular-biology/splice-junction-gene-sequences/splice.data
ucsc_url: https://hgdownload.soe.ucsc.edu/goldenPath/hg19/database/simpleRepeat.txt.gz
entrez_url: https://eutils.ncbi.nlm.nih.gov/entrez/eutils
strseq_query: 380345[BioProject] # STRSeq's commonly used autosomal loci

# The paper does not say how it balanced the UCSC repeats. Of the commonest motifs, those with at
# least ucsc_min_loci loci are kept, and at most ucsc_max_loci loci of each are drawn.
ucsc_motifs: 200
ucsc_min_loci: 10
ucsc_max_loci: 45
ucsc_max_length: 600
