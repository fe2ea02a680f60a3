include { quoted } from '../../quote'

// Lists each file's sample and mate. Folders and names tell the samples, so the files are read where they are, not
// staged. It reads only their first records, and runs every time, since a folder may have gained a sample.
process WAD_LIST_SAMPLES {
    label 'process_single'
    executor 'local'
    cache false

    input:
    val reads // paths of files or folders, or []
    val sheet // a path, or []

    output:
    path 'samples.tsv', emit: list
    path 'list.log', emit: log
    tuple val("${task.process}"), val('wad'), eval('wad-variants --version'), topic: versions, emit: versions_wad

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def paths = reads.collect { path -> quoted(path) }.join(' ')
    def sheet_flag = sheet ? "--samples ${quoted(sheet)}" : ''
    """
    (cd ${quoted(workflow.launchDir)} && wad-variants --list-samples ${args} ${sheet_flag} -- ${paths}) 2>&1 > samples.tsv \\
        | tee list.log >&2
    """

    stub:
    """
    printf 'sample\\tfile\\tmate_file\\nstub\\t/dev/null\\t\\n' > samples.tsv
    touch list.log
    """
}
