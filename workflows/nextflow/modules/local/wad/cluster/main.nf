// Clusters a matrix, or all the shards of a list. Pass [] for a setting to leave it to wad-cluster.
process WAD_CLUSTER {
    tag "${meta.id}"
    label 'process_medium'

    input:
    tuple val(meta), path(distances, stageAs: 'input/*'), val(eps), val(min_samples)

    output:
    tuple val(meta), path('*.clusters.tsv'), emit: clusters
    tuple val(meta), path('*.summary.tsv'), emit: summary
    tuple val(meta), path('*.cluster.log'), emit: log
    tuple val("${task.process}"), val('wad'), eval('wad-cluster --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    def eps_flag = eps == [] ? '' : "--eps ${eps}"
    def min_samples_flag = min_samples == [] ? '' : "--min-samples ${min_samples}"
    """
    wad-cluster --threads ${task.cpus} ${args} ${eps_flag} ${min_samples_flag} \\
        --summary ${prefix}.summary.tsv --out ${prefix}.clusters.tsv ${distances} 2>&1 \\
        | tee ${prefix}.cluster.log >&2
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.clusters.tsv ${prefix}.summary.tsv ${prefix}.cluster.log
    """
}
