"""Writes the licences of all that is compiled into the wheel: python notices.py FILE."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[3]
NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
NOT_TEXT = (".rs", ".py", ".toml", ".html", ".spdx")
# These crates hold other projects' sources or fonts, whose licences lie deeper.
BUNDLING = ("highs-sys", "metis-sys", "dejavu")
HEAD = """\
The actipm wheel holds the libraries below in compiled form: HiGHS with IPX and BASICLU, METIS,
the DejaVu fonts, and Rust crates. It also holds Rust's standard library, under the MIT licence.
Where a crate offers a choice that includes MIT, we take MIT. `make notices` writes this file.
"""


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout


def notices(name: str, folder: Path, licence: str) -> list[Path]:
    paths = folder.rglob("*") if name in BUNDLING else folder.iterdir()
    found = [it for it in sorted(paths) if it.is_file() and NOTICE.search(it.name)]
    found = [it for it in found if it.suffix not in NOT_TEXT and it.parent.name != "docs"]
    is_choice = "AND" not in licence and name not in BUNDLING
    return [it for it in found if is_choice and "MIT" in it.name.upper()] or found


def main() -> None:
    edges = ("--edges", "normal,no-proc-macro", "--target", "x86_64-unknown-linux-gnu")
    tree = cargo("tree", "--package", "actipm-python", "--prefix", "none", *edges)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = cargo("metadata", "--format-version", "1", "--filter-platform", edges[-1])
    listed, users = [], defaultdict(list)
    for crate in sorted(
        json.loads(metadata)["packages"], key=lambda it: (it["name"], it["version"])
    ):
        name, licence = crate["name"], crate["license"] or "see its text"
        if crate["source"] is None or (name, f"v{crate['version']}") not in linked:
            continue
        folder = Path(crate["manifest_path"]).parent
        files = notices(name, folder, licence)
        authors = ", ".join(re.sub(r" *<.*>", "", it) for it in crate["authors"]) or "its authors"
        listed.append(
            f"{name} {crate['version']}: {licence}" + ("" if files else f"; by {authors}")
        )
        for path in files:
            lines = path.read_text(encoding="utf-8", errors="replace").strip().splitlines()
            users["\n".join(map(str.rstrip, lines))].append(f"{name} ({path.relative_to(folder)})")
    texts = [f"{'=' * 100}\n{', '.join(names)}\n\n{text}\n" for text, names in users.items()]
    Path(sys.argv[1]).write_text("\n".join([HEAD, *listed, "", *texts]), encoding="utf-8")


if __name__ == "__main__":
    main()
