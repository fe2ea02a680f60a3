include { MERGE_GROUPS       } from '../../../modules/local/merge_groups'
include { SPLIT_READS        } from '../../../modules/local/split_reads'
include { WAD_ASSIGN         } from '../../../modules/local/wad/assign'
include { WAD_EXTRACT        } from '../../../modules/local/wad/extract'
include { WAD_GROUP_LEFTOVER } from '../../../modules/local/wad/group_leftover'
include { WAD_GROUP_SAMPLE   } from '../../../modules/local/wad/group_sample'
include { WAD_SIFT           } from '../../../modules/local/wad/sift'

// Sets aside the reads that a sample's large groups account for, groups the rest, and assigns them.
workflow GROUP_READS {
    take:
    ch_reads    // channel: [ meta, [ reads ] ]; each item is grouped by itself, and each file is a sample
    chunks      // integer: WAD_SIFT and WAD_ASSIGN tasks for each item
    sample_size // integer: how many reads WAD_GROUP_SAMPLE sees
    min_size    // integer: groups of fewer reads are noise

    main:
    SPLIT_READS(ch_reads, chunks, sample_size)
    WAD_GROUP_SAMPLE(SPLIT_READS.out.sample)
    WAD_SIFT(SPLIT_READS.out.chunks.transpose().combine(WAD_GROUP_SAMPLE.out.groups, by: 0))

    // These groups are not yet whole, so a larger min_size waits for MERGE_GROUPS.
    WAD_GROUP_LEFTOVER(
        WAD_SIFT.out.leftover
            .groupTuple(size: chunks, sort: { part -> part.name })
            .join(SPLIT_READS.out.sample)
            .join(WAD_GROUP_SAMPLE.out.cut)
            .map { meta, leftover, sample, cut -> [meta, [sample] + leftover, cut] },
        Math.min(min_size, 2),
    )
    WAD_ASSIGN(WAD_SIFT.out.close.combine(WAD_GROUP_LEFTOVER.out.saved, by: 0))

    MERGE_GROUPS(
        WAD_GROUP_LEFTOVER.out.table.join(WAD_ASSIGN.out.table.groupTuple(size: chunks, sort: { table -> table.name })),
        min_size,
    )
    WAD_EXTRACT(
        MERGE_GROUPS.out.groups
            .join(ch_reads)
            .map { meta, table, reads -> [meta, table, reads, reads.collect { file -> file.normalize().toString() }] }
    )

    emit:
    groups  = MERGE_GROUPS.out.groups                               // channel: [ meta, tsv ]
    medoids = WAD_EXTRACT.out.medoids                               // channel: [ meta, fasta ]
    counts  = WAD_EXTRACT.out.counts                                // channel: [ meta, tsv ]
    report  = WAD_GROUP_LEFTOVER.out.log.concat(MERGE_GROUPS.out.log) // channel: [ meta, log ], two for each item
}
