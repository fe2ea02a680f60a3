"""Downloads the paper's three sources and converts each to a table."""


rule download_splice:
    output:
        f"{OUT}/raw/splice.data",
    retries: 2
    shell:
        "{sys.executable:q} {SCRIPTS:q}/download.py file {config[splice_url]:q} > {output:q}"


rule download_ucsc:
    output:
        f"{OUT}/raw/simpleRepeat.txt.gz",
    retries: 2
    shell:
        "{sys.executable:q} {SCRIPTS:q}/download.py file {config[ucsc_url]:q} > {output:q}"


rule download_strseq:
    output:
        f"{OUT}/raw/strseq.fa",
    params:
        query=config["strseq_query"],
    retries: 2
    shell:
        "{sys.executable:q} {SCRIPTS:q}/download.py entrez {config[entrez_url]:q} {params.query:q} > {output:q}"


rule convert_splice:
    input:
        rules.download_splice.output,
    output:
        f"{OUT}/data/splice.tsv",
    shell:
        "{sys.executable:q} {SCRIPTS:q}/convert.py splice {input:q} > {output:q}"


rule convert_ucsc:
    input:
        rules.download_ucsc.output,
    output:
        f"{OUT}/data/ucsc_trf.tsv",
    params:
        flags=[
            f"--{key.replace('_', '-')}={config['ucsc_' + key]}"
            for key in ("motifs", "min_loci", "max_loci", "max_length")
        ],
    shell:
        "{sys.executable:q} {SCRIPTS:q}/convert.py ucsc {input:q} {params.flags} > {output:q}"


rule convert_strseq:
    input:
        rules.download_strseq.output,
    output:
        f"{OUT}/data/strseq.tsv",
    shell:
        "{sys.executable:q} {SCRIPTS:q}/convert.py strseq {input:q} > {output:q}"
