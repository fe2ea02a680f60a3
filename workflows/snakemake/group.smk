"""method=group: set aside the reads that a sample's large groups account for, group the rest, and assign them."""

import sys

CHUNKS = [sys.executable, f"{BIN}/chunks.py"]
PART = f"{OUT}/chunks/{{chunk}}-of-{SHARDS}"
MIN_SIZE = config["min_size"] or 2


def each_chunk(pattern):
    return expand(pattern, chunk=range(1, SHARDS + 1))


rule split:
    input:
        READS,
    output:
        sample=f"{OUT}/chunks/sample.fa",
        chunks=temp(each_chunk(f"{PART}.fa")),
    log:
        f"{OUT}/logs/split.log",
    params:
        size=config["sample_size"],
        seed=config["seed"],
    threads: 2
    resources:
        mem_mb=growing(2000),
    shell:
        "(seqkit fq2fa --line-width 0 {input:q}"
        " | {CHUNKS:q} split --size {params.size} --seed {params.seed} {output.sample:q} {output.chunks:q}) 2> {log:q}"


rule group_sample:
    input:
        rules.split.output.sample,
    output:
        saved=f"{OUT}/chunks/sample.saved.fa",
        table=f"{OUT}/chunks/sample.tsv",
        summary=f"{OUT}/chunks/sample.summary.tsv",
        trusted=f"{OUT}/chunks/sample.trusted.txt",
        cut=f"{OUT}/chunks/sample.cut.txt",
    log:
        f"{OUT}/logs/group_sample.log",
    params:
        flags=f"{config['input_flags']} {config['group_flags']}",
    threads: 4
    resources:
        mem_mb=growing(4000),
    shell:
        "(wad-group --threads {threads} {params.flags} --save {output.saved:q} --summary {output.summary:q}"
        " --out {output.table:q} {input:q}"
        " && {CHUNKS:q} choose {input:q} {output.table:q} {output.summary:q} {output.trusted:q} {output.cut:q}) 2> {log:q}"


rule sift:
    input:
        saved=rules.group_sample.output.saved,
        trusted=rules.group_sample.output.trusted,
        chunk=f"{PART}.fa",
    output:
        close=f"{PART}.close.fa",
        leftover=f"{PART}.leftover.fa",
    log:
        f"{OUT}/logs/sift-{{chunk}}-of-{SHARDS}.log",
    params:
        flags=config["input_flags"],
    threads: 8
    resources:
        mem_mb=growing(4000),
    shell:
        "(wad-group --threads {threads} {params.flags} --ref {input.saved:q} {input.chunk:q}"
        " | {CHUNKS:q} sift {input.trusted:q} {input.chunk:q} /dev/stdin {output.close:q} {output.leftover:q}) 2> {log:q}"


# To wad-group the cut that the sample chose is a fixed one, so its report is reworded.
rule group_leftover:
    input:
        parts=[rules.split.output.sample, *each_chunk(rules.sift.output.leftover)],
        cut=[] if "--similarity" in config["group_flags"] else rules.group_sample.output.cut,
    output:
        table=f"{OUT}/chunks/leftover.tsv",
        saved=f"{OUT}/chunks/leftover.saved.fa",
    log:
        f"{OUT}/logs/group_leftover.log",
    params:
        flags=f"{config['input_flags']} {config['group_flags']}",
        min_size=min(MIN_SIZE, 2),  # the groups are not yet whole
    threads: 8
    resources:
        mem_mb=growing(8000),
    shell:
        "(cut=$(cat /dev/null {input.cut:q}) && {CHUNKS:q} gather {input.parts:q}"
        " | wad-group --threads {threads} {params.flags} $cut --min-size {params.min_size}"
        " --save {output.saved:q} --out {output.table:q} 2>&1"
        ' | sed "${{cut:+s/(fixed)/(tuned on the sample)/}}" >&2) 2> {log:q}'


rule assign:
    input:
        saved=rules.group_leftover.output.saved,
        chunk=rules.sift.output.close,
    output:
        f"{PART}.tsv",
    log:
        f"{OUT}/logs/assign-{{chunk}}-of-{SHARDS}.log",
    params:
        flags=config["input_flags"],
    threads: 8
    resources:
        mem_mb=growing(4000),
    shell:
        "wad-group --threads {threads} {params.flags} --ref {input.saved:q} --out {output:q} {input.chunk:q} 2> {log:q}"


rule merge:
    input:
        rules.group_leftover.output.table,
        each_chunk(rules.assign.output),
    output:
        f"{OUT}/groups.tsv",
    log:
        f"{OUT}/logs/merge.log",
    params:
        min_size=MIN_SIZE,
    threads: 1
    resources:
        mem_mb=growing(4000),
    shell:
        "{CHUNKS:q} merge --min-size {params.min_size} {input:q} > {output:q} 2> {log:q}"


rule extract:
    input:
        table=rules.merge.output[0],
        reads=READS,
    output:
        medoids=f"{OUT}/medoids.fa",
        counts=f"{OUT}/counts.tsv",
    log:
        f"{OUT}/logs/extract.log",
    params:
        flags=config["input_flags"],
    threads: 2
    resources:
        mem_mb=growing(2000),
    shell:
        "(wad-extract --threads {threads} {params.flags} --clusters {input.table:q} --out {output.medoids:q} {input.reads:q}"
        " && wad-extract --threads {threads} {params.flags} --clusters {input.table:q} --counts --out {output.counts:q}"
        " {input.reads:q}) 2> {log:q}"


def report():
    return contents(rules.group_leftover.log[0], rules.merge.log[0])


RESULTS = ["groups.tsv", "medoids.fa", "counts.tsv"]
