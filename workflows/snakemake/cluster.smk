"""method=cluster: tune on a sample, list the near pairs in shards, cluster the list."""

import csv


def read_count(path):
    return int(Path(path).read_text())


def read_row(path):
    with Path(path).open() as table:
        return next(csv.DictReader(table, delimiter="\t"))


def settings_for_all(tuning, total, scale):
    """The eps and min_samples for all the reads, from the summary of their sample."""
    if total == 0:
        return 0, 1
    if tuning["eps"] == "NA":
        raise WorkflowError("the sample is empty: raise sample_size")
    scaled = f"{float(tuning['eps']) * scale:.6g}"
    return tuning["eps"] if int(tuning["n"]) == total else scaled, tuning["min_samples"]


def min_samples_flag(value):
    return [] if value is None else ["--min-samples", value]


# Given settings stay plain values, since only those make Snakemake redo a job when they change.
if config["eps"] is None:
    SETTINGS = f"{OUT}/tuning/settings.tsv"
    EPS = lambda wildcards, input: read_row(input.settings)["eps"]
    MIN_SAMPLES = lambda wildcards, input: min_samples_flag(read_row(input.settings)["min_samples"])
else:
    SETTINGS, EPS, MIN_SAMPLES = [], config["eps"], min_samples_flag(config["min_samples"])


rule count:
    input:
        READS,
    output:
        f"{OUT}/tuning/count.txt",
    log:
        f"{OUT}/logs/count.log",
    threads: 1
    resources:
        mem_mb=growing(1000),
    shell:
        "(seqkit fq2fa {input:q} | awk '/^>/ {{ n++ }} END {{ print n + 0 }}') > {output:q} 2> {log:q}"


# By proportion, because `seqkit sample --number` holds every read in memory.
rule sample:
    input:
        reads=READS,
        total=rules.count.output[0],
    output:
        f"{OUT}/tuning/sample.fa",
    log:
        f"{OUT}/logs/sample.log",
    params:
        size=config["sample_size"],  # so that a new size redoes the job
        seed=config["seed"],
        share=lambda wildcards, input: config["sample_size"] / max(config["sample_size"], read_count(input.total)),
    threads: 1
    resources:
        mem_mb=growing(1000),
    shell:
        "(seqkit fq2fa {input.reads:q} | seqkit sample --proportion {params.share} --rand-seed {params.seed})"
        " > {output:q} 2> {log:q}"


rule tune:
    input:
        rules.sample.output,
    output:
        f"{OUT}/tuning/summary.tsv",
    log:
        f"{OUT}/logs/tune.log",
    params:
        matrix_flags=config["matrix_flags"],
        cluster_flags=config["cluster_flags"],
        min_samples=min_samples_flag(config["min_samples"]),
    threads: 4
    resources:
        # wad-cluster holds a triangle of 8-byte distances.
        mem_mb=growing(2000 + 5 * config["sample_size"] ** 2 // 10**6),
    shell:
        "(wad-matrix --threads {threads} {params.matrix_flags} {input:q}"
        " | wad-cluster --threads {threads} {params.cluster_flags} {params.min_samples} --summary {output:q})"
        " > /dev/null 2> {log:q}"


rule settings:
    input:
        tuning=rules.tune.output[0],
        total=rules.count.output[0],
    output:
        f"{OUT}/tuning/settings.tsv",
    params:
        scale=config["eps_scale"],
    localrule: True
    run:
        eps, min_samples = settings_for_all(read_row(input.tuning), read_count(input.total), params.scale)
        Path(output[0]).write_text(f"eps\tmin_samples\n{eps}\t{min_samples}\n")


rule shard:
    input:
        settings=SETTINGS,
        reads=READS,
    output:
        f"{OUT}/shards/{{shard}}-of-{SHARDS}.tsv.zst",
    log:
        f"{OUT}/logs/shard-{{shard}}-of-{SHARDS}.log",
    params:
        flags=config["matrix_flags"],
        eps=EPS,
    threads: 8
    resources:
        mem_mb=growing(8000),
    shell:
        "wad-matrix --threads {threads} {params.flags} --dedup --max-dist {params.eps}"
        " --shard {wildcards.shard}/{SHARDS} --out {output:q} {input.reads:q} 2> {log:q}"


rule cluster:
    input:
        settings=SETTINGS,
        shards=expand(rules.shard.output, shard=range(1, SHARDS + 1)),
    output:
        clusters=f"{OUT}/clusters.tsv",
        summary=f"{OUT}/summary.tsv",
    log:
        f"{OUT}/logs/cluster.log",
    params:
        flags=config["cluster_flags"],
        eps=EPS,
        min_samples=MIN_SAMPLES,
    threads: 4
    resources:
        mem_mb=growing(8000),
    shell:
        "wad-cluster --threads {threads} {params.flags} --eps {params.eps} {params.min_samples}"
        " --summary {output.summary:q} --out {output.clusters:q} {input.shards:q} 2> {log:q}"


def report():
    return contents(rules.cluster.log[0])


RESULTS = ["clusters.tsv"]
