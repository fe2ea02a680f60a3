// Joins the tables of WAD_VARIANTS. Every sample of the list gets a column of counts.
process WAD_MERGE_VARIANTS {
    label 'process_medium'
    cache 'deep' // the list is written anew in each run

    input:
    path tables, stageAs: 'input/*'
    path list

    output:
    path 'variants.tsv', emit: table
    path 'variants.fa', emit: fasta
    path 'counts.tsv', emit: counts
    path 'merge.log', emit: log
    tuple val("${task.process}"), val('wad'), eval('wad-variants --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    """
    wad-variants --threads ${task.cpus} ${args} --merge --samples ${list} \\
        --fasta variants.fa --counts counts.tsv --out variants.tsv ${tables} 2>&1 \\
        | tee merge.log >&2
    """

    stub:
    """
    touch variants.tsv variants.fa counts.tsv merge.log
    """
}
