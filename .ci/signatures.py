"""Compares what cargo-semver-checks does not: types in signatures, trait impls and re-exports.

Usage: signatures.py RELEASED TODAY, two folders with the rustdoc JSON of every library.
Whatever the release declares must be declared today, but for the names of parameters, and must
not have come to need a cargo feature that is off by default. Run it in the workspace.
"""

import json
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

Json = Any
Definition = tuple[str, ...]
"""The path at which an item is defined. It may lead through private modules, and so may change."""


class Item(NamedTuple):
    crate: Json
    """The rustdoc output in which the item's ids have their meaning."""
    id: int

    @property
    def entry(self) -> Json:
        return self.crate["index"][str(self.id)]

    @property
    def kind(self) -> str:
        return str(next(iter(self.entry["inner"])))

    @property
    def inner(self) -> Json:
        return self.entry["inner"][self.kind]

    @property
    def definition(self) -> Definition:
        return tuple(self.crate["paths"][str(self.id)]["path"])

    @property
    def features(self) -> set[str]:
        """The cargo features that its own `cfg` names, each as `crate/feature`."""
        attributes = (it.get("other", "") for it in self.entry["attrs"] if isinstance(it, dict))
        text = "".join(it for it in attributes if "CfgTrace" in it)
        names = re.findall(r'name: "feature", value: Some\("([^"]+)"\)', text)
        crate = Item(self.crate, self.crate["root"]).entry["name"].replace("_", "-")
        return {f"{crate}/{name}" for name in names}

    def shown(self, ids: list[int | None]) -> Iterator["Item"]:
        """Those of this crate's items that are neither private nor hidden."""
        for item in (Item(self.crate, id) for id in ids if id is not None):
            is_public = item.entry["visibility"] in ("public", "default")
            if is_public and "doc(hidden)" not in json.dumps(item.entry["attrs"]):
                yield item


class Api:
    """The public items of a workspace, by each path that a user can write."""

    def __init__(self, folder: Path) -> None:
        crates = [json.loads(file.read_bytes()) for file in sorted(folder.glob("*.json"))]
        self.defined = {
            tuple(summary["path"]): Item(crate, int(id))
            for crate in crates
            for id, summary in crate["paths"].items()
            if id in crate["index"] and summary["crate_id"] == 0
        }
        self.public: dict[str, Item] = {}
        self.names: dict[Definition, str] = {}
        self.features: dict[str, set[str]] = {}
        for root in (Item(crate, crate["root"]) for crate in crates):
            self.enter(root.entry["name"], root)

    def enter(self, path: str, module: Item) -> None:
        for item in module.shown(module.inner["items"]):
            name = item.inner["name"] if item.kind == "use" else item.entry["name"]
            target = self.follow(item)
            if item.kind == "use" and item.inner["is_glob"] and target.kind == "module":
                self.enter(path, target)
                continue
            self.public[f"{path}::{name}"] = target
            self.features[f"{path}::{name}"] = item.features | target.features
            if target.kind == "module" and target.crate is module.crate:
                self.enter(f"{path}::{name}", target)

    def follow(self, item: Item) -> Item:
        """What a re-export stands for, or an alias that keeps an old name, if that is ours."""
        if item.kind == "use":
            id = item.inner["id"]
        elif item.kind == "type_alias" and item.entry["deprecation"]:
            id = item.inner["type"].get("resolved_path", {}).get("id")
        else:
            return item
        if str(id) not in item.crate["paths"]:
            return item
        target = self.defined.get(Item(item.crate, id).definition)
        return self.follow(target) if target else item

    def name_types_as(self, release: "Api") -> None:
        """Calls each item by a path that the release had, so that it may move or gain others."""
        for path in sorted(self.public, key=lambda path: (path not in release.public, path)):
            if self.public[path].kind != "use":
                self.names.setdefault(self.public[path].definition, path)

    def declarations(self) -> Iterator[tuple[str, str]]:
        for path, item in self.public.items():
            yield path, "is public"
            if item.kind != "use" and self.names[item.definition] == path:
                yield from self.declared(path, item, None)

    def declared(self, path: str, item: Item, impl: Json) -> Iterator[tuple[str, str]]:
        inner = item.inner
        self.features.setdefault(path, item.features)
        if item.kind == "function":
            parts = {
                "takes": [type for _, type in inner["sig"]["inputs"]],
                "returns": inner["sig"]["output"],
                "generics": inner["generics"],
                "in": impl and [impl["for"], impl["generics"]],
            }
            yield path, self.text(item, parts, impl)
        elif item.kind == "struct_field":
            yield path, self.text(item, inner, impl)
        elif item.kind in ("constant", "static", "type_alias", "assoc_const", "assoc_type"):
            yield path, self.text(item, [inner.get("type"), inner.get("bounds")], impl)
        elif item.kind in ("struct", "enum", "variant", "trait"):
            for member in item.shown(members(inner)):
                yield from self.declared(f"{path}::{member.entry['name']}", member, None)
            for block in item.shown(inner.get("impls", inner.get("implementations", []))):
                yield from self.implemented(path, block)

    def implemented(self, path: str, block: Item) -> Iterator[tuple[str, str]]:
        impl = block.inner
        items = list(block.shown(impl["items"]))
        if impl["trait"] is None:
            for item in items:
                member = f"{path}::{item.entry['name']}"
                self.features[member] = block.features | item.features
                yield from self.declared(member, item, impl)
        elif not impl["is_synthetic"] and impl["blanket_impl"] is None:
            types = {it.entry["name"]: it.inner["type"] for it in items if it.kind == "assoc_type"}
            parts = {"impl": impl["trait"], "for": impl["for"], "generics": impl["generics"]}
            text = self.text(block, parts | types, impl)
            if PRIVATE not in text:
                yield path, text

    def text(self, item: Item, value: Json, impl: Json) -> str:
        """A part of rustdoc's JSON, with names for its ids and numbers for its generics."""
        generics: dict[str, str] = {}

        def generic(name: str) -> str:
            if name == "Self" and impl:
                return show(impl["for"])
            if name.startswith("impl "):
                return "impl"
            is_fixed = name in ("Self", "'static", "'_")
            return name if is_fixed else generics.setdefault(name, f"${len(generics)}")

        def show(value: Json) -> str:
            match value:
                case {"id": int(id), "args": args}:
                    return self.name(Item(item.crate, id)) + show(args)
                case {"generic": str(name)}:
                    return generic(name)
                case {"name": str(name), "kind": kind}:
                    return f"{generic(name)}: {show(kind)}"
                case {"primitive": inner} | {"resolved_path": inner} | {"angle_bracketed": inner}:
                    return show(inner)
                case dict():
                    shown = ((key, show(part)) for key, part in sorted(value.items()))
                    parts = [f"{key} {text}" for key, text in shown if text]
                    return f"({', '.join(parts)})" if parts else ""
                case list() if value:
                    return f"[{', '.join(map(show, value))}]"
                case str() if value.startswith("'"):
                    return generic(value)
            return str(value or "")

        return show(value)

    def name(self, item: Item) -> str:
        path = item.definition
        if path in self.defined:
            return self.names.get(path, PRIVATE)
        return f"{path[0]}::{path[-1]}"


PRIVATE = "{private}"
"""Stands for a type or a trait that users cannot name."""


def members(inner: Json) -> list[int | None]:
    """The fields, variants or trait items of a definition."""
    match inner:
        case {"variants": list(ids)} | {"items": list(ids)} | {"kind": {"tuple": list(ids)}}:
            return ids
        case {"kind": {"plain": fields} | {"struct": fields}}:
            return list(fields["fields"])
    return []


def gated(release: Api, today: Api) -> Iterator[str]:
    """The released items that a program could now lose by not asking for a feature."""
    for path in sorted(release.features.keys() & today.features.keys()):
        for added in sorted(today.features[path] - release.features[path]):
            crate, feature = added.split("/")
            manifest = Path("crates", crate, "Cargo.toml")
            table = tomllib.loads(manifest.read_text(encoding="utf-8")).get("features", {})
            if feature not in table.get("default", []):
                yield f"{path} now needs the feature {added}"


def main() -> None:
    release, today = (Api(Path(folder)) for folder in sys.argv[1:])
    release.name_types_as(release)
    today.name_types_as(release)
    old, new = set(release.declarations()), set(today.declarations())
    if not old:
        sys.exit(f"{sys.argv[1]} describes no public item")
    for path, text in sorted(old - new):
        print(f"{path} has lost: {text}")
        for other in sorted(text for at, text in new - old if at == path):
            print(f"    and gained: {other}")
    gates = list(gated(release, today))
    for line in gates:
        print(line)
    print(f"{len(old & new)} of the release's {len(old)} declarations are kept")
    sys.exit(bool(gates) or not old <= new)


if __name__ == "__main__":
    main()
