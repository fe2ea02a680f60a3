include { quoted } from '../../quote'

// Writes the medoids and the counts. A sample may be named by its folder, which staging loses, so
// `paths` gives the place that each file of reads had.
process WAD_EXTRACT {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(table), path(reads, stageAs: 'input?/*', arity: '1..*'), val(paths)

    output:
    tuple val(meta), path('*.medoids.fa'), emit: medoids
    tuple val(meta), path('*.counts.tsv'), emit: counts
    tuple val("${task.process}"), val('wad'), eval('wad-extract --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    staged=(${reads})
    samples=(${paths.collect { path -> quoted("samples/${path}") }.join(' ')})
    for i in "\${!staged[@]}"; do
        mkdir -p "\${samples[i]%/*}"
        ln -s "\$PWD/\${staged[i]}" "\${samples[i]}"
    done
    wad-extract --threads ${task.cpus} ${args} --clusters ${table} --out ${prefix}.medoids.fa "\${samples[@]}"
    wad-extract --threads ${task.cpus} ${args} --clusters ${table} --counts --out ${prefix}.counts.tsv "\${samples[@]}"
    """

    stub:
    def prefix = task.ext.prefix ?: "${meta.id}"
    """
    touch ${prefix}.medoids.fa ${prefix}.counts.tsv
    """
}
