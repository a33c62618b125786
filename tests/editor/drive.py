#!/usr/bin/env python3
"""Drives rust-analyzer over LSP through grammars in each state, and checks what it answers.

Run it by hand: it needs `rustup component add rust-analyzer rust-src`, and takes a minute or two.
An argument picks the states whose names contain it.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
CRATE = ROOT / "target" / "editor"
SOURCE = CRATE / "src" / "main.rs"
URI = SOURCE.as_uri()

# `ITEM` and `ALTERNATIVE` are where a state puts its text.
TEMPLATE = """\
enum Expr { Number(usize), Sum(Box<Expr>, Box<Expr>) }
fn measure(text: &str) -> usize { text.len() }
fn scan(_: &str, _: &str) -> Option<usize> { Some(0) }
univocal::grammar! {
    mod parser(seen: &mut Vec<u8>);
    /// Some digits.
    token NUM = r"[0-9]+";
    token NAME = r"[a-z]+" => scan;
    token OPEN = r"<";
    #[soft(NAME)] token "let";
    #[brackets(OPEN ">")] layout LINE;
    left "+";
    precedence NEG;
    ITEM
    pub expr -> Expr {
        l:expr "+" r:expr => Expr::Sum(Box::new(l), Box::new(r)),
        ALTERNATIVE
        digits:NUM => { seen.push(1); Expr::Number(measure(digits)) },
        #[prec(NEG)] "-" expr,
        OPEN _:list<NAME> ">" LINE => Expr::Number(0),
    }
    list<Item> -> Vec<Item> { Item+ }
}
fn main() { _ = parser::parse_expr("", &mut Vec::new()); }
"""

STATES = {
    "sound": ("", ""),
    "ambiguous": ("", 'a:expr "*" expr => a,'),
    "undefined": ("", "x:missing => x.any(),"),
    "lexer error": ('token BAD = r"[0-";', ""),
    "syntax error": ("tokn X;", '"?" % "!" => Expr::Number(1),'),
    "half typed": ("", '"?" => 1 +,'),
    "cfg": ('#[cfg(any())] left "+";', '#[cfg(all())] "?" => Expr::Number(1),'),
}

# `$` is the cursor. Each comes with a name that must be offered there.
COMPLETIONS = [
    ('"!" n:NUM => n.$,', "trim"),
    ('"!" n:NUM => n.$', "trim"),
    ('"!" n:NUM =>? n.pa$,', "parse"),
    ('"!" => Expr::$,', "Number"),
    ('"!" => Expr::$', "Sum"),
    ('"!" => seen.$,', "push"),
    ('"!" count:NUM => $,', "count"),
    ('"!" n:NUM => Expr::Number(n.$),', "len"),
]


class Server:
    """A rust-analyzer with one file open."""

    def __init__(self, text: str) -> None:
        self.process = subprocess.Popen(
            ["rust-analyzer"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=CRATE
        )
        self.serial = 0
        self.text = text
        self.request("initialize", {
            "rootUri": CRATE.as_uri(),
            "capabilities": {"experimental": {"serverStatusNotification": True}},
            "initializationOptions": {"checkOnSave": False, "cachePriming": {"enable": False}},
        })
        self.send({"method": "initialized", "params": {}})
        while not self.receive().get("params", {}).get("quiescent"):
            pass
        document = {"uri": URI, "languageId": "rust", "version": 0, "text": text}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": document}})

    def send(self, message: dict[str, Any]) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Any:
        assert self.process.stdout
        length = int(self.process.stdout.readline().split(b":")[1])
        self.process.stdout.readline()
        return json.loads(self.process.stdout.read(length))

    def request(self, method: str, params: Any) -> Any:
        self.serial += 1
        self.send({"id": self.serial, "method": method, "params": params})
        while (reply := self.receive()).get("id") != self.serial or "method" in reply:
            pass
        is_outdated = reply.get("error", {}).get("code") in (-32801, -32802)
        return self.request(method, params) if is_outdated else reply.get("result")

    def edit(self, text: str) -> None:
        self.serial += 1
        self.text = text
        self.send({"method": "textDocument/didChange", "params": {
            "textDocument": {"uri": URI, "version": self.serial},
            "contentChanges": [{"text": text}],
        }})

    def position(self, place: str) -> dict[str, int]:
        """Where the `$` of `place` stands in the file."""
        before = self.text[: self.text.index(place.replace("$", "")) + place.index("$")]
        return {"line": before.count("\n"), "character": len(before.rpartition("\n")[2])}

    def ask(self, method: str, place: str, **more: Any) -> Any:
        params = {"textDocument": {"uri": URI}, "position": self.position(place), **more}
        return self.request(f"textDocument/{method}", params)

    def finds(self, found: Any, *places: str) -> bool:
        starts = [item["range"]["start"] for item in found or []]
        return all(self.position(place) in starts for place in places)


def checks(server: Server, item: str, alternative: str) -> Iterator[tuple[str, bool]]:
    """Each thing that must hold in one state, and whether it does."""
    template = TEMPLATE.replace("ITEM", item)
    server.edit(template.replace("ALTERNATIVE", alternative))
    for place, shown in [
        ("measure($digits)", "&str"),
        ("$seen.push", "&mut Vec<u8>"),
        ("digits:$NUM", "Some digits."),
        ("r:$expr", "expr -> Expr"),
    ]:
        hover = json.dumps(server.ask("hover", place)).replace("'input ", "")
        yield f"hover on {place}", shown in hover
    for place, target in [
        ("r:$expr", "pub $expr"),
        ("digits:$NUM", "token $NUM"),
        ("soft($NAME", "token $NAME"),
        ("brackets($OPEN", "token $OPEN"),
        ("$LINE =>", "layout $LINE"),
        ("prec($NEG", "precedence $NEG"),
        ("_:$list", "$list<Item>"),
        ("$Item+", "list<$Item>"),
        ("=> $scan", "fn $scan"),
        ("parser::$parse_expr", "pub $expr"),
    ]:
        yield f"definition of {place}", server.finds(server.ask("definition", place), target)
    for place, uses in [
        ("pub $expr", ["l:$expr", "r:$expr", '"-" $expr']),
        ("token $NAME", ["soft($NAME", "list<$NAME"]),
    ]:
        found = server.ask("references", place, context={"includeDeclaration": False})
        yield f"references to {place}", server.finds(found, *uses)
    renamed = server.ask("rename", "fn $measure", newName="weigh") or {}
    edits = [edit for change in renamed.get("documentChanges", []) for edit in change["edits"]]
    yield "rename", server.finds(edits, "$measure(digits")
    for typed, name in COMPLETIONS:
        line = f"{alternative} {typed.replace('$', '')}"
        server.edit(template.replace("ALTERNATIVE", line))
        offered = (server.ask("completion", typed) or {}).get("items", [])
        yield f"completion at {typed}", any(it["label"].startswith(name) for it in offered)


def main() -> int:
    SOURCE.parent.mkdir(parents=True, exist_ok=True)
    (CRATE / "Cargo.toml").write_text(
        '[package]\nname = "editor"\nedition = "2024"\n[workspace]\n'
        '[dependencies]\nunivocal.path = "../.."\n'
    )
    text = TEMPLATE.replace("ITEM", "").replace("ALTERNATIVE", "")
    SOURCE.write_text(text)
    server, failures = Server(text), 0
    try:
        for state, (item, alternative) in STATES.items():
            if all(wanted in state for wanted in sys.argv[1:]):
                results = list(checks(server, item, alternative))
                failed = [what for what, holds in results if not holds]
                print(f"{state}: {len(results) - len(failed)} of {len(results)} hold", flush=True)
                for what in failed:
                    print(f"    failed: {what}")
                failures += len(failed)
    finally:
        server.process.kill()
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
