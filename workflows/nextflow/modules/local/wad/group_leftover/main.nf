// Groups the sample and the left-over reads, and saves the groups. `cut` is from WAD_GROUP_SAMPLE.
process WAD_GROUP_LEFTOVER {
    tag "${meta.id}"
    label 'process_high'

    input:
    tuple val(meta), path(parts, stageAs: 'input/*'), path(cut)
    val min_size

    output:
    tuple val(meta), path('*.grouped.tsv'), emit: table
    tuple val(meta), path('*.saved.fa'), emit: saved
    tuple val(meta), path('*.group.log'), emit: log
    tuple val("${task.process}"), val('wad'), eval('wad-group --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    def cut_flag = args.contains('--similarity') ? '' : "\$(< ${cut})"
    // To wad-group, the cut that the sample chose is a fixed one.
    """
    cut=${cut_flag}
    chunks.py gather ${parts} \\
        | wad-group --threads ${task.cpus} ${args} \$cut --min-size ${min_size} \\
            --save ${prefix}.saved.fa --out ${prefix}.grouped.tsv 2>&1 \\
        | sed "\${cut:+s/(fixed)/(tuned on the sample)/}" \\
        | tee ${prefix}.group.log >&2
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.grouped.tsv ${prefix}.saved.fa ${prefix}.group.log
    """
}
