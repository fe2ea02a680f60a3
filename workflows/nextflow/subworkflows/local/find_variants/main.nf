include { WAD_LIST_SAMPLES   } from '../../../modules/local/wad/list_samples'
include { WAD_MERGE_VARIANTS } from '../../../modules/local/wad/merge_variants'
include { WAD_VARIANTS       } from '../../../modules/local/wad/variants'

// A name for its files that no other sample has.
def stemOf(sample) {
    def plain = sample.replaceAll(/^[.]|[^A-Za-z0-9_.-]/, '_')
    return plain == sample ? plain : "${plain}-${sample.md5().take(8)}".toString()
}

// Each sample's meta map, and its files with the mates first.
def samplesIn(list) {
    return list.readLines().drop(1).collect { line -> line.split('\t', -1) as List }.groupBy { row -> row[0].replace('"', '') }.collect { sample, rows ->
        def (mates, singles) = rows.split { row -> row[2] }
        def paths = mates.collectMany { row -> row[1..2] } + singles.collect { row -> row[1] }
        [[id: stemOf(sample), sample: sample, pairs: mates.size()], paths.collect { path -> file(path, glob: false) }]
    }
}

// Runs a task for each sample, or for each sample and shard of the regions, and joins their tables.
workflow FIND_VARIANTS {
    take:
    reads   // list: files and folders of reads; [] if the sheet names them
    sheet   // path: a sheet of samples, or []
    regions // path: a BED file, or []
    primers // path: a FASTA file, or []
    shards  // integer: WAD_VARIANTS tasks for each sample, if there are regions

    main:
    WAD_LIST_SAMPLES(reads.collect { path -> path.toString() }, sheet ? sheet.toString() : [])
    ch_jobs = WAD_LIST_SAMPLES.out.list.flatMap { list -> samplesIn(list) }
    if (regions) {
        ch_jobs = ch_jobs.flatMap { meta, paths ->
            (1..shards).collect { i -> [meta + [id: "${meta.id}.${i}-of-${shards}".toString(), shard: "${i}/${shards}".toString()], paths] }
        }
    }
    WAD_VARIANTS(ch_jobs, regions, primers)
    WAD_MERGE_VARIANTS(
        WAD_VARIANTS.out.table.map { _meta, table -> table }.toSortedList { a, b -> a.name <=> b.name },
        WAD_LIST_SAMPLES.out.list,
    )

    ch_warnings = WAD_VARIANTS.out.log.flatMap { meta, log ->
        log.readLines().findAll { line -> line.contains(': warning: ') }.collect { line -> "${meta.sample}: ${line}" }
    }

    emit:
    table  = WAD_MERGE_VARIANTS.out.table  // channel: tsv
    fasta  = WAD_MERGE_VARIANTS.out.fasta  // channel: fasta
    counts = WAD_MERGE_VARIANTS.out.counts // channel: tsv
    plots  = WAD_VARIANTS.out.plot         // channel: [ meta, pdf ]
    // channel: lines for the user
    report = WAD_LIST_SAMPLES.out.log.flatMap { log -> log.readLines() }
        .concat(ch_warnings, WAD_MERGE_VARIANTS.out.log.flatMap { log -> log.readLines().takeRight(1) })
}
