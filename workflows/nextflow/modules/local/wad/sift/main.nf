// Divides a chunk into the reads that are close to a trusted group, and those left over.
process WAD_SIFT {
    tag "${meta.id} ${chunk.baseName}"
    label 'process_high'

    input:
    tuple val(meta), path(chunk), path(saved), path(trusted)

    output:
    tuple val(meta), path('*.close.fa'), emit: close
    tuple val(meta), path('*.leftover.fa'), emit: leftover
    tuple val("${task.process}"), val('wad'), eval('wad-group --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${chunk.baseName}"
    """
    wad-group --threads ${task.cpus} ${args} --ref ${saved} ${chunk} \\
        | chunks.py sift ${trusted} ${chunk} /dev/stdin ${prefix}.close.fa ${prefix}.leftover.fa
    """

    stub:
    def prefix = task.ext.prefix ?: "${chunk.baseName}"
    """
    touch ${prefix}.close.fa ${prefix}.leftover.fa
    """
}
