include { SAMPLE_READS } from '../../../modules/local/sample_reads'
include { WAD_CLUSTER  } from '../../../modules/local/wad/cluster'
include { WAD_MATRIX   } from '../../../modules/local/wad/matrix'
include { WAD_TUNE     } from '../../../modules/local/wad/tune'

// The tuner takes the largest eps that keeps the sample's clusters apart. Among more reads they
// would touch, so eps is scaled down, unless the sample is all the reads.
def settingsForAll(summary, total, eps_scale) {
    def tuning = summary.splitCsv(header: true, sep: '\t').first()
    if (total == 0) {
        return [eps: 0, min_samples: 1]
    }
    if (tuning.eps == 'NA') {
        error('the sample is empty: raise --sample_size')
    }
    def scaled = String.format(Locale.ROOT, '%.6g', (tuning.eps as double) * eps_scale)
    return [eps: (tuning.n as long) == total ? tuning.eps : scaled, min_samples: tuning.min_samples]
}

workflow CLUSTER_READS {
    take:
    ch_reads    // channel: [ meta, reads ]; each item is clustered by itself
    shards      // integer: WAD_MATRIX tasks for each item
    settings    // map: eps and min_samples; with a null eps, they come from WAD_TUNE
    sample_size // integer: about how many reads WAD_TUNE sees
    eps_scale   // number: see settingsForAll

    main:
    if (settings.eps == null) {
        SAMPLE_READS(ch_reads, sample_size)
        WAD_TUNE(SAMPLE_READS.out.sample)
        ch_settings = WAD_TUNE.out.summary
            .join(SAMPLE_READS.out.total)
            .map { meta, summary, total -> [meta, settingsForAll(summary, total as long, eps_scale)] }
    }
    else {
        ch_settings = ch_reads.map { meta, _reads -> [meta, settings] }
    }

    WAD_MATRIX(
        ch_reads.join(ch_settings).flatMap { meta, reads, chosen ->
            (1..shards).collect { shard -> [meta, reads, chosen.eps, shard, shards] }
        }
    )

    WAD_CLUSTER(
        WAD_MATRIX.out.pairs
            .groupTuple(size: shards, sort: { pairs -> pairs.name })
            .join(ch_settings)
            .map { meta, pairs, chosen -> [meta, pairs, chosen.eps, chosen.min_samples ?: []] }
    )

    emit:
    clusters = WAD_CLUSTER.out.clusters // channel: [ meta, tsv ]
    summary  = WAD_CLUSTER.out.summary  // channel: [ meta, tsv ]
    report   = WAD_CLUSTER.out.log      // channel: [ meta, log ]
}
