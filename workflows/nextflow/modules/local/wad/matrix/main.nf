// Lists one shard of the pairs at distance max_dist or less.
process WAD_MATRIX {
    tag "${meta.id} ${shard}/${shards}"
    label 'process_high'

    input:
    tuple val(meta), path(reads, stageAs: 'input?/*'), val(max_dist), val(shard), val(shards)

    output:
    tuple val(meta), path('*.tsv.zst'), emit: pairs
    tuple val("${task.process}"), val('wad'), eval('wad-matrix --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    wad-matrix --threads ${task.cpus} ${args} --max-dist ${max_dist} --shard ${shard}/${shards} \\
        --out ${prefix}.${shard}-of-${shards}.tsv.zst ${reads}
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.${shard}-of-${shards}.tsv.zst
    """
}
