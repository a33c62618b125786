#!/usr/bin/env python3
"""Holds the Lua example against `luac5.4 -p`, on real files and on broken copies of them.

    cargo build --release --example lua
    examples/lua/compare.py target/release/examples/lua /usr/share/lua /usr/share/nmap
"""

import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

COPIES = 5
PIECE = re.compile(rb"\w+|[^\w\s]")
INSERTS = [
    *b"( ) [ ] { } [[ ]] [=[ -- --[[ ' \" \\ , ; . .. ... : :: = ~ 0x 1e end do then".split(),
    *[b" break ", b" return ", b" local ", b" goto done ", b" ::done:: ", b"<const>", b"<close>"],
]


def broken(source: bytes, rng: random.Random) -> bytes:
    """Returns `source` with one word or mark dropped, doubled, replaced, followed or cut off."""
    start, end = rng.choice([it.span() for it in PIECE.finditer(source)] or [(0, 0)])
    before, piece, after = source[:start], source[start:end], source[end:]
    insert = rng.choice(INSERTS)
    middles = [b"", piece + b" " + piece, insert, piece + insert, piece + b" " + insert]
    return rng.choice([before + middle + after for middle in middles] + [before])


def accepts(*command: str | Path) -> bool:
    status = subprocess.run(command, capture_output=True, check=False).returncode
    if status not in (0, 1):
        sys.exit(f"{command} ended with status {status}")
    return status == 0


def main(parser: str, *folders: str) -> int:
    found = (it for folder in folders for it in Path(folder).rglob("*"))
    paths = sorted(it for it in found if it.suffix in (".lua", ".nse") and it.is_file())
    # Debian installs one file for several versions of Lua.
    sources = {path.read_bytes(): path for path in paths}
    rng = random.Random(1)
    counts: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "copy.lua")
        for source, path in sources.items():
            for number in range(1 + COPIES):
                copy.write_bytes(broken(source, rng) if number else source)
                ours, theirs = accepts(parser, copy), accepts("luac5.4", "-p", copy)
                if ours != theirs:
                    print(f"{path}, copy {number}: ours {ours}, luac {theirs}")
                outcome = "differ" if ours != theirs else "both accept" if ours else "both refuse"
                counts["copies" if number else "files", outcome] += 1
    for (kind, outcome), count in sorted(counts.items()):
        print(f"{kind}: {outcome}: {count}")
    return int(not counts or any(outcome == "differ" for _, outcome in counts))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
