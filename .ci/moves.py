"""Sorts a release's items by the crates that define them today.

Usage: moves.py RELEASED TODAY OUT, three folders of rustdoc JSON. cargo-semver-checks sees one
crate at a time, and takes an item that is now re-exported from another for lost. OUT/NEW/OLD.json
has what the released crate OLD exported at its root and the crate NEW defines, to compare with NEW.
That the old path still leads there is checked by signatures.py.
"""

import json
import sys
from pathlib import Path

from signatures import Api, Item


def home(export: Item, crate: str, release: Api, today: Api) -> str:
    """The crate in which to look for an item of the released crate's root."""
    if export.kind == "use":
        path = f"{crate}::{export.inner['name']}"
        old, new = release.public.get(path), today.public.get(path)
        if old and new and "use" not in (old.kind, new.kind) and old.definition[0] == crate:
            return new.definition[0]
    return crate


def main() -> None:
    released, current, out = (Path(folder) for folder in sys.argv[1:])
    release, today = Api(released), Api(current)
    for file in released.glob("*.json"):
        crate = json.loads(file.read_bytes())
        root = Item(crate, crate["root"])
        homes: dict[str, list[int]] = {file.stem: []}
        for id in root.inner["items"]:
            homes.setdefault(home(Item(crate, id), file.stem, release, today), []).append(id)
        for name, items in homes.items():
            root.entry["name"], root.inner["items"] = name, items
            (out / name).mkdir(parents=True, exist_ok=True)
            (out / name / file.name).write_text(json.dumps(crate), encoding="utf-8")


if __name__ == "__main__":
    main()
