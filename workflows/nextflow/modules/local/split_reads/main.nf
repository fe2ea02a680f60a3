// Deals the reads into chunks, and draws a sample of them. ext.args go to `chunks.py split`.
process SPLIT_READS {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(reads, stageAs: 'input?/*')
    val chunks
    val sample_size

    output:
    tuple val(meta), path('*.sample.fa'), emit: sample
    tuple val(meta), path("*-of-${chunks}.fa"), emit: chunks
    tuple val("${task.process}"), val('seqkit'), eval("seqkit version | sed 's/.* v//'"), topic: versions, emit: versions_seqkit

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: '--seed 1'
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    seqkit fq2fa --line-width 0 ${reads} \\
        | chunks.py split ${args} --size ${sample_size} ${prefix}.sample.fa ${prefix}.{1..${chunks}}-of-${chunks}.fa
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.sample.fa ${prefix}.{1..${chunks}}-of-${chunks}.fa
    """
}
