"""method=variants: a job for each sample, or for each sample and shard of the regions, and a merge."""

import hashlib
import re
import shlex
import subprocess

LIST = Path(OUT) / "samples.tsv"


def list_samples():
    """Writes LIST, but leaves it alone if it is the same, so that nothing is redone."""
    sheet = ["--samples", config["samples"]] if config["samples"] else []
    command = ["wad-variants", "--list-samples", *sheet, *shlex.split(config["input_flags"]), "--", *READS]
    done = subprocess.run(command, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL, text=True)
    if done.returncode:
        raise WorkflowError("cannot list the samples")
    if not LIST.exists() or LIST.read_text() != done.stdout:
        LIST.parent.mkdir(parents=True, exist_ok=True)
        LIST.write_text(done.stdout)


def stem_of(sample):
    """A name for its files that no other sample has."""
    plain = re.sub(r"^[.]|[^A-Za-z0-9_.-]", "_", sample)
    return plain if plain == sample else f"{plain}-{hashlib.md5(sample.encode()).hexdigest()[:8]}"


def read_jobs():
    """Each job's sample, its files with the mates first, how many pairs those are, and its shard."""
    mates, singles = {}, {}
    for line in LIST.read_text().split("\n")[1:-1]:
        sample, file, mate = line.split("\t")
        sample = sample.strip('"')
        mates.setdefault(sample, []).extend([file, mate] if mate else [])
        singles.setdefault(sample, []).extend([] if mate else [file])
    shards = {f".{i}-of-{SHARDS}": f"--shard {i}/{SHARDS}" for i in range(1, SHARDS + 1)}
    jobs = {}
    for sample, paired in mates.items():
        job = {"sample": sample, "files": paired + singles[sample], "pairs": len(paired) // 2}
        for suffix, flag in shards.items() if config["regions"] else [("", "")]:
            jobs[stem_of(sample) + suffix] = job | {"shard": flag}
    return jobs


# On a cluster, every job reads this file again.
if workflow.is_main_process:
    list_samples()
JOBS = read_jobs()


def of_job(key):
    return lambda wildcards: JOBS[wildcards.job][key]


rule variants:
    input:
        reads=of_job("files"),
        regions=config["regions"] or [],
        primers=config["primers"] if Path(config["primers"]).is_file() else [],
    output:
        table=f"{OUT}/samples/{{job}}.tsv",
        plot=f"{OUT}/plots/{{job}}.pdf",
    log:
        f"{OUT}/logs/samples/{{job}}.log",
    params:
        sample=of_job("sample"),
        pairs=of_job("pairs"),
        shard=of_job("shard"),
        given=[f"--{key}={config[key]}" for key in ("primers", "regions") if config[key]],
        flags=f"{config['input_flags']} {config['variants_flags']}",
        mates_flags=config["mates_flags"],
    threads: 2
    resources:
        mem_mb=growing(4000),
    shell:
        "MATES_FLAGS='--threads {threads} '{params.mates_flags:q} {BIN:q}/sample-variants {params.sample:q} {params.pairs}"
        " {input.reads:q} -- --threads {threads} {params.given:q} {params.shard} {params.flags}"
        " --plot {output.plot:q} --out {output.table:q} 2> {log:q}"


rule merge:
    input:
        samples=LIST,
        tables=sorted(expand(rules.variants.output.table, job=JOBS)),
    output:
        table=f"{OUT}/variants.tsv",
        fasta=f"{OUT}/variants.fa",
        counts=f"{OUT}/counts.tsv",
    log:
        f"{OUT}/logs/merge.log",
    params:
        flags=config["merge_flags"],
    threads: 4
    resources:
        mem_mb=growing(8000),
    shell:
        "wad-variants --threads {threads} {params.flags} --merge --samples {input.samples:q} --fasta {output.fasta:q}"
        " --counts {output.counts:q} --out {output.table:q} {input.tables:q} 2> {log:q}"


def lines_of(job):
    log = Path(rules.variants.log[0].format(job=job))
    return log.read_text(errors="replace").splitlines() if log.exists() else None


def report():
    for job in JOBS:
        yield from (f"{JOBS[job]['sample']}: {line}" for line in lines_of(job) or [] if ": warning: " in line)
    yield from (text.splitlines()[-1] for text in contents(rules.merge.log[0]) if text)


onerror:
    for job in JOBS:
        if (lines := lines_of(job)) is not None and not Path(rules.variants.output.table.format(job=job)).exists():
            logger.error(f"sample {JOBS[job]['sample']} failed: " + ("\n".join(lines[-3:]) or "its job was killed"))


RESULTS = ["variants.tsv"]
