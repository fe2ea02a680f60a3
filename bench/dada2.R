# Denoises one file of trimmed reads with DADA2. In a folder it writes variants.fa, and mapped.tsv
# with each distinct read and its variant.
#
#   Rscript dada2.R FASTQ illumina|hifi|ont THREADS FOLDER

suppressPackageStartupMessages(library(dada2))

args <- commandArgs(trailingOnly = TRUE)
fastq <- args[1]
instrument <- args[2]
threads <- as.integer(args[3])
folder <- args[4]

uniques <- derepFastq(fastq, qualityType = "FastqQuality")
setDadaOpt(BAND_SIZE = if (instrument == "illumina") 16 else 32)
denoise <- function(model) {
  errors <- learnErrors(uniques, errorEstimationFunction = model, multithread = threads)
  dada(uniques, errors, errorEstimationFunction = model, multithread = threads)
}
# No curve of errors against quality can be fitted where the qualities take very few values.
denoised <- tryCatch(
  denoise(if (instrument == "hifi") PacBioErrfun else loessErrfun),
  error = function(e) denoise(noqualErrfun)
)
kept <- which(!isBimeraDenovo(denoised, multithread = threads))

writeLines(sprintf(">%d\n%s", kept, denoised$sequence[kept]), file.path(folder, "variants.fa"))
rows <- paste(names(uniques$uniques), denoised$map, sep = "\t")
writeLines(rows[denoised$map %in% kept], file.path(folder, "mapped.tsv"))
