"""Checks a release's cargo features, Python package, recorded answers and index fixtures.

Usage: promises.py RELEASED TODAY, two workspaces. `.ci/semver` calls it for each release.
"""

import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

import griffe

RECORD = "fixtures/interface-0.1/requests.txt"
PACKAGE = "crates/stopover-python/python"


def features(workspace: Path) -> set[str]:
    """Each crate and feature, and the other features of its crate that a feature turns on."""
    found = set()
    for file in workspace.glob("crates/*/Cargo.toml"):
        manifest = tomllib.loads(file.read_text(encoding="utf-8"))
        crate, table = manifest["package"]["name"], manifest.get("features", {})
        found.add(f"the crate {crate}")
        for feature in table:
            reached = [feature]
            for name in reached:
                reached += [it for it in table[name] if it in table and it not in reached]
            found.add(f"the feature {crate}/{feature}")
            found |= {f"{crate}/{feature} turning on {other}" for other in reached[1:]}
    return found


def facts(workspace: Path) -> set[str]:
    """What the command line and HTTP are recorded to answer. A test holds the binary to that."""
    found, request = set(), ""
    if (workspace / RECORD).exists():
        for line in (workspace / RECORD).read_text(encoding="utf-8").splitlines():
            if line.startswith(" "):
                subject, *words = line.split()
                found |= {f"the record of {subject} {word} under {request}" for word in words}
            else:
                request = line
    return found


def fixtures(released: Path, today: Path) -> Iterator[str]:
    for file in released.glob("fixtures/index-*/**/*"):
        name = file.relative_to(released)
        now = today / name
        if file.is_file() and not (now.is_file() and now.read_bytes() == file.read_bytes()):
            yield f"{name} is rewritten or gone"


def python(released: Path, today: Path) -> Iterator[str]:
    if not (released / PACKAGE).exists():
        return
    old, new = (
        griffe.load("stopover", search_paths=[it / PACKAGE], try_relative_path=False)
        for it in (released, today)
    )
    for found in griffe.find_breaking_changes(old, new):
        # A type alias may grow, and the default of a field counts as that of its parameter.
        if found.kind is not griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE:
            yield f"Python: {found.explain()}"


def main() -> None:
    released, today = (Path(folder).resolve() for folder in sys.argv[1:])
    old, new = (features(it) | facts(it) for it in (released, today))
    if not old:
        sys.exit(f"{released} is no workspace of Stopover's")
    breaks = [f"{lost} is lost" for lost in sorted(old - new)]
    breaks += [*fixtures(released, today), *python(released, today)]
    for line in breaks:
        print(line)
    print(f"{len(breaks)} breaks of features, Python, {len(facts(released))} facts and fixtures")
    sys.exit(bool(breaks))


if __name__ == "__main__":
    main()
