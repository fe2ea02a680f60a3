// Draws about `size` reads at random, and counts them all.
process SAMPLE_READS {
    tag "${meta.id}"
    label 'process_single'

    input:
    tuple val(meta), path(reads, stageAs: 'input?/*')
    val size

    output:
    tuple val(meta), path('*.sample.fa'), emit: sample
    tuple val(meta), env('total'), emit: total
    tuple val("${task.process}"), val('seqkit'), eval("seqkit version | sed 's/.* v//'"), topic: versions, emit: versions_seqkit

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    // By proportion, because `seqkit sample --number` holds every read in memory.
    """
    total=\$(seqkit fq2fa ${reads} | awk '/^>/ { n++ } END { print n + 0 }')
    share=\$(LC_ALL=C awk -v n=\$total 'BEGIN { printf "%.17g", (n > ${size} ? ${size} / n : 1) }')
    seqkit fq2fa ${reads} | seqkit sample ${args} --proportion \$share > ${prefix}.sample.fa
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    total=0
    touch ${prefix}.sample.fa
    """
}
