// Reads to groups or clusters, in parallel jobs. The tools must be on PATH. See docs/workflows.md.

include { CLUSTER_READS } from './subworkflows/local/cluster_reads'
include { GROUP_READS   } from './subworkflows/local/group_reads'

workflow {
    if (nextflow.version.matches('<25.04')) {
        nextflow.preview.topic = true
    }
    def only_for = [
        cluster: ['eps', 'min_samples', 'matrix_flags', 'cluster_flags'],
        group: ['min_size', 'group_flags', 'input_flags'],
    ]
    def known = ['reads', 'outdir', 'method', 'shards', 'sample_size', 'seed', 'eps_scale'] + only_for.values().flatten()
    def unknown = params.keySet() - known
    if (unknown) {
        error("no such parameter: ${unknown.join(', ')}; there are ${known.join(', ')}")
    }
    if (!params.reads) {
        error('no reads: pass --reads FILE')
    }
    if (!only_for.containsKey(params.method)) {
        error("--method must be group or cluster, not ${params.method}")
    }
    only_for.each { method, keys ->
        def given = keys.find { key -> !(params[key] in [null, '']) }
        if (given && method != params.method) {
            error("${given} is only for method=${method}")
        }
    }
    ['shards', 'sample_size', 'min_size'].each { key ->
        if (params[key] != null && (params[key] as int) < 1) {
            error("--${key} must be at least 1, not ${params[key]}")
        }
    }

    // Sorted, because the order of the records decides the clusters' numbers.
    def reads = files(params.reads, checkIfExists: true).sort()
    ch_reads = channel.of([[id: 'reads'], reads])

    if (params.method == 'group') {
        GROUP_READS(ch_reads, params.shards as int, params.sample_size as int, (params.min_size ?: 2) as int)
        ch_report = GROUP_READS.out.report
    }
    else {
        CLUSTER_READS(
            ch_reads,
            params.shards as int,
            [eps: params.eps, min_samples: params.min_samples],
            params.sample_size as int,
            params.eps_scale as double,
        )
        ch_report = CLUSTER_READS.out.report
    }

    // A warning of weak structure must not stay hidden in a log.
    ch_report.view { _meta, report -> report.text.trim() }

    channel.topic('versions')
        .map { process, tool, version -> "${process}\t${tool}\t${version}" }
        .unique()
        .collectFile(name: 'versions.tsv', storeDir: params.outdir, newLine: true, sort: true)
}
