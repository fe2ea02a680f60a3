// Reads to clusters. Needs wad-matrix and wad-cluster on PATH, and seqkit unless --eps is given.
// See docs/workflows.md.

include { CLUSTER_READS } from './subworkflows/local/cluster_reads'

workflow {
    if (nextflow.version.matches('<25.04')) {
        nextflow.preview.topic = true
    }
    def known = ['reads', 'outdir', 'shards', 'eps', 'min_samples', 'sample_size', 'seed', 'eps_scale', 'matrix_flags', 'cluster_flags']
    def unknown = params.keySet() - known
    if (unknown) {
        error("no such parameter: ${unknown.join(', ')}; there are ${known.join(', ')}")
    }
    if (!params.reads) {
        error('no reads: pass --reads FILE')
    }
    if ((params.shards as int) < 1) {
        error("--shards must be at least 1, not ${params.shards}")
    }

    // Sorted, because the order of the records decides the clusters' numbers.
    def reads = files(params.reads, checkIfExists: true).sort()

    CLUSTER_READS(
        channel.of([[id: 'reads'], reads]),
        params.shards as int,
        [eps: params.eps, min_samples: params.min_samples],
        params.sample_size as int,
        params.eps_scale as double,
    )

    // A warning of weak structure must not stay hidden in a log.
    CLUSTER_READS.out.report.view { _meta, report -> report.text.trim() }

    channel.topic('versions')
        .map { process, tool, version -> "${process}\t${tool}\t${version}" }
        .unique()
        .collectFile(name: 'versions.tsv', storeDir: params.outdir, newLine: true, sort: true)
}
