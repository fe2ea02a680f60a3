"""The conversions, and the downloads against a stand-in server on loopback."""

import gzip
import json
import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

EXPERIMENT = Path(__file__).resolve().parents[1]
REAL_DATA = EXPERIMENT.parents[2] / "shared" / "data"

HEADER = "label\tsample_id\tsequence\n"
KEEP_ALL = ["--motifs=1000", "--min-loci=1", "--max-loci=1000", "--max-length=100000"]
SPLICE = f"EI,    ONE-DONOR-1,      {'ACGT' * 15}\r\n\r\nN,  TWO-NEG-2,  {'GGCN' * 15}\r\n"


def repeat_row(start, length, motif):
    scores = [len(motif), 3, len(motif), 100, 0, 50, 25, 25, 25, 25, 2]
    return "\t".join(map(str, [585, "chr1", start, start + length, "trf", *scores, motif])) + "\n"


def allele(accession, locus, bases):
    return f">{accession} Homo sapiens microsatellite {locus} 7 [AGAT]7 sequence\n{bases}\n\n"


def script(name, *arguments):
    return subprocess.run([sys.executable, EXPERIMENT / "scripts" / name, *arguments], capture_output=True, text=True)


def real(name):
    if not (REAL_DATA / name).exists():
        (pytest.fail if os.getenv("WAD_REQUIRE_DATA") else pytest.skip)(f"../shared/data/{name} is absent")
    return REAL_DATA / name


def rows(result):
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith(HEADER)
    return [line.split("\t") for line in result.stdout.splitlines()[1:]]


@pytest.fixture
def convert(tmp_path):
    def run(source, content, *flags):
        (tmp_path / "source").write_bytes(content if isinstance(content, bytes) else content.encode())
        return script("convert.py", source, tmp_path / "source", *flags)

    return run


def test_splice(convert):
    assert rows(convert("splice", SPLICE)) == [["EI", "ONE-DONOR-1", "ACGT" * 15], ["N", "TWO-NEG-2", "GGCN" * 15]]


def test_real_splice():
    assert script("convert.py", "splice", real("raw/splice.data")).stdout == real("splice.tsv").read_text()


def test_ucsc_tiles_the_motif_over_the_interval(convert):
    table = gzip.compress(repeat_row(100, 8, "CAG").encode())
    assert rows(convert("ucsc", table, *KEEP_ALL)) == [["CAG", "chr1:100-108:CAG", "CAGCAGCA"]]


@pytest.mark.parametrize(
    ("flag", "labels"),
    [
        ("--motifs=1", ["AC"] * 4),
        ("--min-loci=3", ["AC"] * 4 + ["AAT"] * 3),
        ("--max-loci=2", ["AC", "AC", "AAT", "AAT", "G"]),
        ("--max-length=30", ["AC"] * 4 + ["G"]),
    ],
)
def test_ucsc_balancing(convert, flag, labels):
    loci = [(30, "AC")] * 4 + [(31, "AAT")] * 3 + [(25, "G")]
    lines = [repeat_row(1000 * i, *locus) for i, locus in enumerate(loci)]
    kept = rows(convert("ucsc", "".join(lines), *KEEP_ALL, flag))
    assert [row[0] for row in kept] == labels
    assert rows(convert("ucsc", "".join(reversed(lines)), *KEEP_ALL, flag)) == kept


def test_real_ucsc():
    sample = real("raw/simpleRepeat.sample.txt")
    cells = [line.split("\t") for line in sample.read_text().splitlines()]
    converted = rows(script("convert.py", "ucsc", sample, *KEEP_ALL))
    assert sorted((label, len(bases)) for label, _, bases in converted) == sorted(
        (row[16], int(row[3]) - int(row[2])) for row in cells
    )


def test_strseq(convert):
    fasta = allele("X2.1", "Penta D", "AAAGA\nAAAGA") + allele("X1.1", "vWA", "TCTA") * 2
    assert rows(convert("strseq", fasta)) == [["vWA", "X1.1", "TCTA"], ["PentaD", "X2.1", "AAAGAAAAGA"]]


@pytest.mark.parametrize(
    ("source", "content", "cause"),
    [
        ("splice", SPLICE[:-9], "line 3"),
        ("splice", "<html>Moved</html>", "line 1"),
        ("splice", "", "no record"),
        ("ucsc", repeat_row(0, 9, "AC") + "585\tchr1\t5", "line 2"),
        ("ucsc", gzip.compress(repeat_row(0, 9, "AC").encode())[:-9], "ended before"),
        ("strseq", ">X1.1 Homo sapiens chromosome 2\nACGT\n", "line 1"),
        ("strseq", allele("X1.1", "FGA", "ACGT") + "Error: try again", "line 4"),
        ("strseq", allele("X1.1", "FGA", ""), "X1.1 has no sequence"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 13 else "",
)
def test_bad_sources_are_refused(convert, source, content, cause):
    result = convert(source, content, *(KEEP_ALL if source == "ucsc" else []))
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert cause in result.stderr


class Archives(BaseHTTPRequestHandler):
    """Serves both files and 501 STRSeq records. Under /cut, each answer loses its end."""

    records = tuple(allele(f"X{i:03}.1", "TPOX", "AATG") for i in range(501))

    def do_GET(self):
        url = urlsplit(self.path)
        query, cut = dict(parse_qsl(url.query)), url.path.startswith("/cut")
        match Path(url.path).name:
            case "esearch.fcgi":
                found = {"count": str(len(self.records)), "webenv": "session", "querykey": "1"}
                body = json.dumps({"esearchresult": found}).encode()
            case "efetch.fcgi" if query["WebEnv"] == "session":
                body = "".join(self.records[int(query["retstart"]) :][: int(query["retmax"]) - cut]).encode()
            case "splice":
                body = SPLICE.encode()
            case "ucsc":
                body = gzip.compress("".join(repeat_row(100 * i, 30, "AC") for i in range(12)).encode())
        self.send_response(200)
        self.send_header("Content-Length", str(len(body) + (cut and not query)))
        self.end_headers()
        self.wfile.write(body)


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Archives) as archives:
        threading.Thread(target=archives.serve_forever).start()
        yield f"http://127.0.0.1:{archives.server_port}"
        archives.shutdown()


def test_rules_download_and_convert(server, tmp_path):
    records = {"out/data/splice.tsv": 2, "out/data/ucsc_trf.tsv": 12, "out/data/strseq.tsv": 501}
    config = ["outdir=out", f"splice_url={server}/splice", f"ucsc_url={server}/ucsc", f"entrez_url={server}"]
    snakemake = [sys.executable, "-m", "snakemake", "-s", EXPERIMENT / "Snakefile", "-c1"]
    subprocess.run([*snakemake, *records, "--config", *config], cwd=tmp_path, check=True)
    assert {path: len((tmp_path / path).read_text().splitlines()) - 1 for path in records} == records


def test_cut_downloads_fail(server):
    assert "IncompleteRead" in script("download.py", "file", f"{server}/cut/splice").stderr
    assert "got 499 records" in script("download.py", "entrez", f"{server}/cut", "query").stderr
