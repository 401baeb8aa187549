#!/usr/bin/env python3
"""Makes one-line mistakes in a scratch copy of BilbyFs, one at a time, and tallies where each is reported.

COGENT_CHECKOUT names a checkout of au-ts/cogent. The one argument is the polyfront binary.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Diagnostic = dict[str, Any]
FREE = r"= *(\w*(?:free|Free)\w*(?:\[[^]]*\])?) *\(ex, *(\w+)\)"
MISTAKES = {
    "drop a linear value": (FREE, "= ex"),
    "use one twice": (FREE, r"= \1 (\1 (ex, \2), \2)"),
    "remove a !": (r"(?<=\s)![a-z][\w']*", ""),
    "forget a put": (r"((?:=|\(|,|\bin\b) *[a-z][\w']*) *\{[^{}]*\}(?=[), ]*(?:$|, *(?:Error|Success)))", r"\1"),
}


def mutants(lines: list[str]) -> Iterator[tuple[str, int, str]]:
    """Each kind of mistake, the number of the line that it is made on, and the new line."""
    text = re.sub(r"\{-.*?-\}", lambda comment: "\n" * comment[0].count("\n"), "\n".join(lines), flags=re.DOTALL)
    for number, line in enumerate(text.split("\n"), 1):
        code = line.split("--")[0].rstrip()
        for kind, (pattern, replacement) in MISTAKES.items():
            if "WHEN_DEBUGGING" not in code and re.search(pattern, code):
                yield kind, number, re.sub(pattern, replacement, code, count=1)


def errors(binary: str, library: Path, entry: Path) -> list[Diagnostic]:
    command = [binary, "check", "--format", "json", "-I", str(library), str(entry)]
    output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    return [found for found in map(json.loads, output.splitlines()) if found["severity"] == "error"]


def verdict(found: list[Diagnostic], file: Path, lines: list[str], number: int) -> str:
    if not found:
        return "accepted"
    here = [error for error in found if Path(error["file"]).name == file.name]
    if any(error["line"] <= number <= error["end_line"] for error in here):
        return "on its line"
    between = (lines[min(error["line"], number) : max(error["line"], number)] for error in here)
    is_near = any(not any(line[:1].isalpha() for line in stretch) for stretch in between)
    return "in its function" if is_near else "elsewhere"


def main() -> None:
    binary, checkout = sys.argv[1], Path(os.environ["COGENT_CHECKOUT"])
    tally: Counter[tuple[str, str]] = Counter()
    single = 0
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(shutil.copytree(checkout / "impl/fs/bilby/cogent/src", Path(scratch) / "src"))
        for file in sorted(source.glob("*.cogent")):
            lines = file.read_text().split("\n")
            for kind, number, line in mutants(lines):
                file.write_text("\n".join([*lines[: number - 1], line, *lines[number:]]))
                found = errors(binary, checkout / "cogent/lib", source / "fsop.cogent")
                outcome = verdict(found, file, lines, number)
                tally[kind, outcome] += 1
                single += len(found) == 1
                if outcome != "on its line" or len(found) > 1:
                    reports = "; ".join(f"{error['line']}: {error['message']}" for error in found)
                    print(f"{file.name}:{number}: {kind}, {outcome}: {reports}", file=sys.stderr)
            file.write_text("\n".join(lines))
    for (kind, outcome), count in sorted(tally.items()):
        print(f"{count:5} {kind}: {outcome}")
    print(f"{single:5} of {tally.total()} give exactly one error")


if __name__ == "__main__":
    main()
