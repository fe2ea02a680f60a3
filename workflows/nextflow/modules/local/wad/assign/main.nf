// Assigns the reads of a chunk to saved groups.
process WAD_ASSIGN {
    tag "${meta.id} ${chunk.baseName}"
    label 'process_high'

    input:
    tuple val(meta), path(chunk), path(saved)

    output:
    tuple val(meta), path('*.assigned.tsv'), emit: table
    tuple val("${task.process}"), val('wad'), eval('wad-group --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${chunk.baseName}"
    """
    wad-group --threads ${task.cpus} ${args} --ref ${saved} --out ${prefix}.assigned.tsv ${chunk}
    """

    stub:
    def prefix = task.ext.prefix ?: "${chunk.baseName}"
    """
    touch ${prefix}.assigned.tsv
    """
}
