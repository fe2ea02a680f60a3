// Reads to variants, groups or clusters, in parallel jobs. The tools must be on PATH. See docs/workflows.md.

include { CLUSTER_READS } from './subworkflows/local/cluster_reads'
include { FIND_VARIANTS } from './subworkflows/local/find_variants'
include { GROUP_READS   } from './subworkflows/local/group_reads'

workflow {
    if (nextflow.version.matches('<25.04')) {
        nextflow.preview.topic = true
    }
    def only_for = [
        variants: ['samples', 'primers', 'regions', 'variants_flags', 'mates_flags', 'merge_flags', 'input_flags'],
        cluster: ['eps', 'min_samples', 'matrix_flags', 'cluster_flags'],
        group: ['min_size', 'group_flags', 'input_flags'],
    ]
    def known = ['reads', 'outdir', 'method', 'shards', 'sample_size', 'seed', 'eps_scale'] + only_for.values().flatten().unique()
    def unknown = params.keySet() - known
    if (unknown) {
        error("no such parameter: ${unknown.join(', ')}; there are ${known.join(', ')}")
    }
    if (!params.reads && !params.samples) {
        error('no reads: pass --reads FILE')
    }
    if (!only_for.containsKey(params.method)) {
        error("--method must be variants, group or cluster, not ${params.method}")
    }
    (only_for.values().flatten() - only_for[params.method]).each { key ->
        if (!(params[key] in [null, ''])) {
            error("${key} is only for method=${only_for.findAll { _method, keys -> key in keys }.keySet().sort().join(' or ')}")
        }
    }
    ['shards', 'sample_size', 'min_size'].each { key ->
        if (params[key] != null && (params[key] as int) < 1) {
            error("--${key} must be at least 1, not ${params[key]}")
        }
    }

    // Sorted, because the order of the records decides the clusters' numbers.
    def reads = params.reads ? files(params.reads, checkIfExists: true, type: params.method == 'variants' ? 'any' : 'file').sort() : []
    ch_reads = channel.of([[id: 'reads'], reads])

    if (params.method == 'variants') {
        def (sheet, regions) = [params.samples, params.regions].collect { path -> path ? file(path, checkIfExists: true) : [] }
        def primers = params.primers && file(params.primers).isFile() ? file(params.primers) : []
        FIND_VARIANTS(reads, sheet, regions, primers, params.shards as int)
        ch_report = FIND_VARIANTS.out.report
    }
    else if (params.method == 'group') {
        GROUP_READS(ch_reads, params.shards as int, params.sample_size as int, (params.min_size ?: 2) as int)
        ch_report = GROUP_READS.out.report.map { _meta, log -> log.text.trim() }
    }
    else {
        CLUSTER_READS(
            ch_reads,
            params.shards as int,
            [eps: params.eps, min_samples: params.min_samples],
            params.sample_size as int,
            params.eps_scale as double,
        )
        ch_report = CLUSTER_READS.out.report.map { _meta, log -> log.text.trim() }
    }

    // A warning must not stay hidden in a log.
    ch_report.view()

    channel.topic('versions')
        .map { process, tool, version -> "${process}\t${tool}\t${version}" }
        .unique()
        .collectFile(name: 'versions.tsv', storeDir: params.outdir, newLine: true, sort: true)
}
