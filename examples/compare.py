#!/usr/bin/env python3
"""Holds an example against its reference, on real files and on copies with one random edit each.

    cargo build --release --example lua
    examples/compare.py lua target/release/examples/lua /usr/share/lua

The references are `luac5.4`, the `ast` module of the CPython 3.13 that runs this script, and
toml-test with `tomllib` for the copies. Trees and values are compared too, except for Lua.
"""

import argparse
import ast
import datetime
import json
import random
import re
import subprocess
import sys
import tempfile
import tomllib
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PIECE = re.compile(rb"\w+|[^\w ]|(?<=\n) +")
REFUSED = object()


@dataclass
class Language:
    # The files of a folder.
    files: Callable[[Path], Iterator[Path]]
    # What the reference makes of a file, or REFUSED.
    reference: Callable[[Path], object]
    # What an edit may put in, with spaces between. In one, `␣` is a space and `⏎` a line break.
    inserts: str
    flags: tuple[str, ...] = ()
    # Makes the example's output comparable with the reference's.
    decode: Callable[[bytes], object] = bytes


def run(*command: str | Path) -> bytes | None:
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode not in (0, 1):
        sys.exit(f"{command} ended with status {done.returncode}")
    return None if done.returncode else done.stdout


def lua_files(folder: Path) -> Iterator[Path]:
    return (it for it in folder.rglob("*") if it.suffix in (".lua", ".nse") and it.is_file())


def luac(path: Path) -> object:
    return REFUSED if run("luac5.4", "-p", path) is None else b""


def python_files(folder: Path) -> Iterator[Path]:
    for path in folder.rglob("*.py"):
        is_utf8 = path.read_bytes().decode(errors="ignore").encode() == path.read_bytes()
        if is_utf8 and "site-packages" not in path.relative_to(folder).parts:
            yield path


def cpython(path: Path) -> object:
    if sys.version_info[:2] != (3, 13):
        sys.exit("run this script with CPython 3.13")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):
        return REFUSED
    return ast.dump(tree, include_attributes=True).encode() + b"\n"


def toml_files(folder: Path) -> Iterator[Path]:
    names = (folder / "files-toml-1.0.0").read_text().split()
    return (folder / name for name in names if name.endswith(".toml"))


def toml_reference(path: Path) -> object:
    if path.with_suffix(".json").exists():
        return untagged(path.with_suffix(".json").read_bytes())
    if "invalid" in path.parts:
        return REFUSED
    try:
        return canonical(tomllib.loads(path.read_bytes().decode("utf-8-sig")))
    except ValueError:
        return REFUSED


def canonical(value: object) -> str:
    return json.dumps(value, sort_keys=True, default=lambda it: [None, it.isoformat()])


def untagged(text: bytes) -> object:
    """The value that toml-test's tagged JSON stands for."""
    readers: dict[str, Callable[[str], object]] = {
        "string": str,
        "integer": int,
        "float": float,
        "bool": json.loads,
        "datetime": datetime.datetime.fromisoformat,
        "datetime-local": datetime.datetime.fromisoformat,
        "date-local": datetime.date.fromisoformat,
        "time-local": datetime.time.fromisoformat,
    }

    def read(it: Any) -> object:
        if isinstance(it, list):
            return [read(item) for item in it]
        if isinstance(it.get("type"), str):
            return readers[it["type"]](it["value"])
        return {key: read(value) for key, value in it.items()}

    try:
        return canonical(read(json.loads(text)))
    except ValueError:
        # TOML has a year 0 and leap seconds, and Python has neither.
        return text


LANGUAGES = {
    "lua": Language(
        lua_files,
        luac,
        r"""( ) [ ] { } [[ ]] [=[ -- --[[ ' " \ , ; . .. ... : :: = ~ 0x 1e end do then ␣break␣
        ␣return␣ ␣local␣ ␣goto␣done␣ ␣::done::␣ <const> <close>""",
    ),
    "python": Language(
        python_files,
        cpython,
        r"""( ) [ ] { } ' " ''' f' f" rb \ \⏎ ⏎ ␣ # , ; . ... : := = += ! * ** / - -> @ _ 0 1e 0x
        ␣as␣ ␣if␣ ␣else␣ ␣for␣ ␣in␣ ␣not␣ ␣lambda␣ ␣yield␣ ␣await␣ async␣ match␣ case␣ type␣""",
        flags=("--spans",),
    ),
    "toml": Language(
        toml_files,
        toml_reference,
        r"""[ ] [[ ]] { } ' " ''' "" \ \u ⏎ ␣ # , . = : - + _ 0 9 e T Z a 0x true inf""",
        decode=untagged,
    ),
}


def edited(source: bytes, inserts: str, rng: random.Random) -> bytes:
    """Returns `source` with one piece dropped, doubled, replaced, followed or cut off."""
    start, end = rng.choice([it.span() for it in PIECE.finditer(source)] or [(0, 0)])
    before, piece, after = source[:start], source[start:end], source[end:]
    insert = rng.choice(inserts.split()).replace("␣", " ").replace("⏎", "\n").encode()
    middles = [b"", piece + b" " + piece, insert, piece + insert, piece + b" " + insert]
    return rng.choice([before + middle + after for middle in middles] + [before])


def outcome(language: Language, example: Path, path: Path) -> str:
    output, theirs = run(example, *language.flags, path), language.reference(path)
    if output is None:
        return "both refuse" if theirs is REFUSED else "differ: only the reference accepts"
    if theirs is REFUSED:
        return "differ: only the example accepts"
    return "both accept" if language.decode(output) == theirs else "differ in the result"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("example", type=Path, help="the built example")
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--copies", type=int, default=5, help="how many of each file")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    language, rng = LANGUAGES[options.language], random.Random(options.seed)
    sys.setrecursionlimit(10_000)

    # Debian links one file into the folders of several versions of Lua.
    paths = sorted({it.resolve() for folder in options.folders for it in language.files(folder)})
    scratch = Path(tempfile.mkdtemp())
    counts: Counter[tuple[str, str]] = Counter()
    for index, path in enumerate(paths):
        for number in range(1 + options.copies):
            copy = scratch / f"{index}-{number}-{path.name}"
            if number:
                copy.write_bytes(edited(path.read_bytes(), language.inserts, rng))
            result = outcome(language, options.example, copy if number else path)
            counts["copies" if number else "files", result] += 1
            if result.startswith("differ"):
                print(f"{copy if number else path}: {result}", flush=True)
            else:
                copy.unlink(missing_ok=True)
    if not any(scratch.iterdir()):
        scratch.rmdir()
    for (kind, result), count in sorted(counts.items()):
        print(f"{kind}: {result}: {count}")
    return int(not counts or any(result.startswith("differ") for _, result in counts))


if __name__ == "__main__":
    sys.exit(main())
