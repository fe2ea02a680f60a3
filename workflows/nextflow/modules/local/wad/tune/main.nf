// Tunes eps and min_samples on a dense matrix. ext.args go to wad-matrix, ext.args2 to wad-cluster.
process WAD_TUNE {
    tag "${meta.id}"
    label 'process_medium'

    input:
    tuple val(meta), path(reads, stageAs: 'input?/*')

    output:
    tuple val(meta), path('*.tuning.tsv'), emit: summary
    tuple val("${task.process}"), val('wad'), eval('wad-cluster --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def args2 = task.ext.args2 ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    wad-matrix --threads ${task.cpus} ${args} ${reads} \\
        | wad-cluster --threads ${task.cpus} ${args2} --summary ${prefix}.tuning.tsv > /dev/null
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    printf 'n\\teps\\tmin_samples\\n0\\tNA\\tNA\\n' > ${prefix}.tuning.tsv
    """
}
