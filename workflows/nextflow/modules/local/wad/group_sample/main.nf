// Groups a sample from SPLIT_READS, and chooses the groups that can stand for other reads.
process WAD_GROUP_SAMPLE {
    tag "${meta.id}"
    label 'process_medium'

    input:
    tuple val(meta), path(sample)

    output:
    tuple val(meta), path('*.saved.fa'), path('*.trusted.txt'), emit: groups
    tuple val(meta), path('*.cut.txt'), emit: cut
    tuple val("${task.process}"), val('wad'), eval('wad-group --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    wad-group --threads ${task.cpus} ${args} --save ${prefix}.saved.fa --summary summary.tsv --out table.tsv ${sample}
    chunks.py choose ${sample} table.tsv summary.tsv ${prefix}.trusted.txt ${prefix}.cut.txt
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.saved.fa ${prefix}.trusted.txt ${prefix}.cut.txt
    """
}
