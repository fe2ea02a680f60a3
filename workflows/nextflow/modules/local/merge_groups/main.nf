// Joins the table of the reads that were grouped and those of the reads that were assigned to their groups.
process MERGE_GROUPS {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(grouped), path(assigned, stageAs: 'input/*')
    val min_size

    output:
    tuple val(meta), path('*.groups.tsv'), emit: groups
    tuple val(meta), path('*.merge.log'), emit: log
    tuple val("${task.process}"), val('python'), eval("python3 --version | sed 's/.* //'"), topic: versions, emit: versions_python

    when:
    task.ext.when == null || task.ext.when

    script:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    chunks.py merge --min-size ${min_size} ${grouped} ${assigned} 2>&1 > ${prefix}.groups.tsv \\
        | tee ${prefix}.merge.log >&2
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.groups.tsv ${prefix}.merge.log
    """
}
