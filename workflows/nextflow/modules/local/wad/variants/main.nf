include { quoted } from '../../quote'

// Finds and draws the variants of one sample. Its first files are meta.pairs pairs of mates, and meta.shard is its
// part of the regions. ext.args go to wad-variants, ext.args2 to vsearch.
process WAD_VARIANTS {
    tag "sample ${meta.sample}${meta.shard ? ' ' + meta.shard : ''}"
    label 'process_low'

    input:
    tuple val(meta), path(reads, stageAs: 'input?/*', arity: '1..*')
    path regions, stageAs: 'regions/*'
    path primers, stageAs: 'primers/*'

    output:
    tuple val(meta), path('*.tsv'), emit: table
    tuple val(meta), path('*.pdf'), emit: plot
    tuple val(meta), path('*.log'), emit: log
    tuple val("${task.process}"), val('wad'), eval('wad-variants --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def args2 = task.ext.args2 ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    def regions_flags = regions ? "--regions ${regions} --shard ${meta.shard}" : ''
    def primers_flag = primers ? "--primers ${primers}" : ''
    // A BAM file's index lies beside the file itself, and not beside the link that stages it.
    """
    files=()
    for file in ${reads}; do
        files+=("\$(readlink "\$file" || echo "\$file")")
    done
    MATES_FLAGS=${quoted("--threads ${task.cpus} ${args2}")} sample-variants ${quoted(meta.sample)} ${meta.pairs} "\${files[@]}" \\
        -- --threads ${task.cpus} ${regions_flags} ${primers_flag} ${args} --plot ${prefix}.pdf --out ${prefix}.tsv 2>&1 \\
        | tee ${prefix}.log >&2
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.tsv ${prefix}.pdf ${prefix}.log
    """
}
