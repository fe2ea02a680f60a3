"""Prints a download. Usage: download.py file URL, or download.py entrez URL QUERY for nucleotide FASTA."""

import json
import sys
import time
from collections.abc import Iterator
from http.client import HTTPException
from urllib.parse import urlencode
from urllib.request import urlopen

BATCH = 500
PAUSE = 0.4  # seconds; NCBI allows three requests a second without a key


def fetch(url: str) -> bytes:
    # Only a read of the whole body notices one that is cut short.
    with urlopen(url, timeout=120) as response:
        return bytes(response.read())


def entrez(url: str, query: str) -> Iterator[bytes]:
    def ask(utility: str, **parameters: object) -> bytes:
        time.sleep(PAUSE)
        return fetch(f"{url}/{utility}.fcgi?{urlencode({'db': 'nuccore', **parameters})}")

    found = json.loads(ask("esearch", term=query, usehistory="y", retmode="json")).get("esearchresult", {})
    count = int(found.get("count", 0))
    if count == 0:
        raise ValueError(f"no record matches {query}")
    history = {"WebEnv": found["webenv"], "query_key": found["querykey"]}
    for start in range(0, count, BATCH):
        fasta = ask("efetch", rettype="fasta", retmode="text", retstart=start, retmax=BATCH, **history)
        got, wanted = sum(line.startswith(b">") for line in fasta.splitlines()), min(BATCH, count - start)
        if got != wanted:
            raise ValueError(f"got {got} records from number {start + 1} on, not {wanted}")
        yield fasta


def main() -> None:
    kind, url, *query = sys.argv[1:]
    try:
        sys.stdout.buffer.writelines(entrez(url, *query) if kind == "entrez" else [fetch(url)])
    except (OSError, HTTPException, ValueError) as error:
        sys.exit(f"download.py: {url}: {error}")


if __name__ == "__main__":
    main()
