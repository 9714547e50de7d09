"""Writes Rust that uses every public item of the library crates, from rustdoc's JSON.

The result compiles only while each item keeps its path, signature, fields, variants and traits. It
does not mind an item that moves behind a re-export, or that becomes deprecated or hidden.
"""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]

# rustdoc names another project's item by where it is defined, which may be a private module.
FOREIGN_CRATES = {"core": "std", "alloc": "std", "serde_core": "serde", "ratatui_core": "ratatui"}
PUBLIC_SUBMODULES = {"mpsc", "atomic", "fd", "unix"}
PRELUDE = set("Box Clone Copy Default Into Option PartialEq Send String Sync Unpin Vec".split())
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def variant_of(node: Node | str) -> tuple[str, Any]:
    """The tag and content of one of rustdoc's enums."""
    return (node, None) if isinstance(node, str) else next(iter(node.items()))


def angled(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return f"<{text}>" if text else ""


def foreign_path(path: list[str]) -> str:
    crate = FOREIGN_CRATES.get(path[0], path[0])
    if crate == "std" and path[-1] in PRELUDE:
        return path[-1]
    modules = path[1:-1][:1] + [name for name in path[2:-1] if name in PUBLIC_SUBMODULES]
    return "::".join([crate, *modules, path[-1]])


class Crate:
    """One library crate, as rustdoc describes it."""

    def __init__(self, file: Path, public_paths: dict[tuple[str, ...], str]) -> None:
        described = json.loads(file.read_text())
        self.name, self.index, self.paths = file.stem, described["index"], described["paths"]
        self.public_paths = public_paths
        self.exports = sorted(
            self.walk(self.item(described["root"]), self.name),
            key=lambda export: (export[0].count("::"), export[0]),
        )
        for path, item in self.exports:
            if item:
                public_paths.setdefault(self.definition(item["id"]), path)

    def item(self, number: int) -> Node:
        found: Node = self.index[str(number)]
        return found

    def definition(self, number: int) -> tuple[str, ...]:
        return tuple(self.paths[str(number)]["path"])

    def walk(self, module: Node, prefix: str) -> Iterator[tuple[str, Node | None]]:
        """Each path under a module, with its item unless that belongs to another crate."""
        for child in map(self.item, module["inner"]["module"]["items"]):
            name, item = child["name"], child
            if use := child["inner"].get("use"):
                name, item = use["name"], self.index.get(str(use["id"]))
                if use["is_glob"]:
                    yield from self.walk(item, prefix)
                    continue
            yield f"{prefix}::{name}", item
            if item and "module" in item["inner"]:
                yield from self.walk(item, f"{prefix}::{name}")


class Syntax:
    """Prints types as Rust, given what `Self` and an elided lifetime stand for."""

    def __init__(self, crate: Crate, self_type: str = "Self", elided: str | None = None) -> None:
        self.crate, self.self_type, self.elided = crate, self_type, elided

    def lifetime(self, name: str | None) -> str:
        return (self.elided or name or "") if name in (None, "'_") else str(name)

    def path(self, path: Node, associated: Iterable[str] = ()) -> str:
        definition = self.crate.definition(path["id"])
        is_ours = definition[0].startswith("sondeo")
        if is_ours and definition not in self.crate.public_paths:
            return "_"  # It is hidden, so no user names it.
        name = self.crate.public_paths[definition] if is_ours else foreign_path(list(definition))
        tag, given = variant_of(path["args"] or "none")
        if tag == "parenthesized":
            return name + self.call(given["inputs"], given["output"])
        arguments = [self.argument(*variant_of(each)) for each in given["args"]] if given else []
        for constraint in given["constraints"] if given else []:
            value = self.type(constraint["binding"]["equality"]["type"])
            arguments.append(f"{constraint['name']} = {value}")
        return name + angled([*arguments, *associated])

    def argument(self, tag: str, value: Any) -> str:  # noqa: ANN401
        if tag == "const":
            return str(value["expr"])
        return self.lifetime(value) if tag == "lifetime" else self.type(value)

    def call(self, inputs: list[Node], output: Node | None) -> str:
        """A closure or a function pointer has elided lifetimes of its own."""
        inner = Syntax(self.crate, self.self_type)
        return f"({', '.join(map(inner.type, inputs))}){inner.returned(output)}"

    def returned(self, output: Node | None) -> str:
        return f" -> {self.type(output)}" if output else ""

    def pointer(self, function: Node) -> str:
        header, signature = function["header"], function["sig"]
        kind = "unsafe " * header["is_unsafe"] + 'extern "C" ' * (header["abi"] != "Rust")
        return f"{kind}fn" + self.call(
            [each[1] for each in signature["inputs"]], signature["output"]
        )

    def bounds(self, bounds: list[Node]) -> str:
        def bound(tag: str, value: Any) -> str:  # noqa: ANN401
            if tag == "use":
                return f"use<{', '.join(variant_of(each)[1] for each in value)}>"
            if tag == "outlives":
                return self.lifetime(value)
            return ("?" if value["modifier"] == "maybe" else "") + self.path(value["trait"])

        return " + ".join(bound(*variant_of(each)) for each in bounds)

    def pointee(self, node: Node) -> str:
        text = self.type(node)
        return f"({text})" if text.startswith(("dyn ", "impl ")) and " + " in text else text

    def type(self, node: Node) -> str:
        match variant_of(node):
            case "resolved_path", path:
                return self.path(path)
            case "generic" | "primitive", name:
                return {"Self": self.self_type, "never": "!"}.get(name, str(name))
            case "tuple", parts:
                return f"({', '.join(map(self.type, parts))}{',' * (len(parts) == 1)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", reference:
                lifetime = f"{self.lifetime(reference['lifetime'])} ".lstrip()
                pointee = self.pointee(reference["type"])
                return f"&{lifetime}{'mut ' * reference['is_mutable']}{pointee}"
            case "raw_pointer", raw:
                return f"*{'mut' if raw['is_mutable'] else 'const'} {self.pointee(raw['type'])}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                traits = [self.path(each["trait"]) for each in dynamic["traits"]]
                return "dyn " + " + ".join(filter(None, [*traits, dynamic["lifetime"]]))
            case "function_pointer", function:
                return self.pointer(function)
            case "qualified_path", path:
                owner = self.type(path["self_type"])
                is_named = path["trait"] and path["trait"]["path"]
                owner = f"<{owner} as {self.path(path['trait'])}>" if is_named else owner
                return f"{owner}::{path['name']}"
        raise NotImplementedError(node)

    def generics(self, *lists: Node, lifetimes: Iterable[str] = ()) -> tuple[str, str]:
        """The parameters in angle brackets, and the `where` clause."""
        parameters, clauses = [*lifetimes, *["'held"] * ("'held" in self.self_type)], []
        for parameter in (each for generics in lists for each in named_parameters(generics)):
            name, (tag, value) = parameter["name"], variant_of(parameter["kind"])
            parameters.append(
                f"const {name}: {self.type(value['type'])}" if tag == "const" else name
            )
            if bounds := " + ".join(value.get("outlives", [])) or self.bounds(
                value.get("bounds", [])
            ):
                clauses.append(f"{name}: {bounds}")
        for predicate in (each for generics in lists for each in generics["where_predicates"]):
            bounded = predicate["bound_predicate"]
            clauses.append(f"{self.type(bounded['type'])}: {self.bounds(bounded['bounds'])}")
        parameters = sorted(dict.fromkeys(parameters), key=lambda each: not each.startswith("'"))
        return angled(parameters), f" where {', '.join(clauses)}" if clauses else ""


def named_parameters(generics: Node) -> list[Node]:
    """Those that are written out, unlike the ones that `impl Trait` stands for."""
    return [
        each for each in generics["params"] if not each["kind"].get("type", {}).get("is_synthetic")
    ]


def use_function(syntax: Syntax, path: str, function: Node, outer: list[Node]) -> str:
    """A function with the released signature, which passes its arguments on."""
    header, inputs = function["header"], function["sig"]["inputs"]
    if header["abi"] != "Rust":
        return f"const _: () = {{ let _: {syntax.pointer(function)} = {path}; }};"
    types = [syntax.type(each[1]) for each in inputs]
    receiver = inputs[0][1].get("borrowed_ref") if inputs and inputs[0][0] == "self" else None
    result, lifetimes = syntax, []
    if receiver:
        result = Syntax(syntax.crate, syntax.self_type, receiver["lifetime"] or "'this")
        lifetimes = [] if receiver["lifetime"] else ["'this"]
        types[0] = f"&{result.elided} {'mut ' * receiver['is_mutable']}{syntax.self_type}"
    parameters, clause = syntax.generics(*outer, function["generics"], lifetimes=lifetimes)
    names = (each["name"] for each in named_parameters(function["generics"]))
    if explicit := angled(name for name in names if not name.startswith("'")):
        path += f"::{explicit}"
    call = f"{path}({', '.join(f'a{number}' for number in range(len(types)))})"
    declared = ", ".join(f"a{number}: {each}" for number, each in enumerate(types))
    kind = "const " * header["is_const"] + "unsafe " * header["is_unsafe"]
    returned = result.returned(function["sig"]["output"])
    return f"const _: () = {{ {kind}fn f{parameters}({declared}){returned}{clause} {{ {call} }} }};"


def match_arm(syntax: Syntax, path: str, item: Node, shape: Node | str) -> str:
    """Takes a struct or a variant apart. It has no `..` if a user could name every field."""
    tag, content = variant_of(shape)
    if content is None and "non_exhaustive" not in item["attrs"]:
        return f"{path} => {{}}"
    if content is None:
        numbers, has_more = [], False
    elif tag == "tuple":
        numbers, has_more = [each for each in content if each is not None], None in content
    else:
        numbers, has_more = content["fields"], content["has_stripped_fields"]
    fields = [syntax.crate.item(number) for number in numbers]
    pattern = [f"{field['name']}: f{field['name']}" for field in fields]
    pattern += [".."] * (has_more or "non_exhaustive" in item["attrs"])
    checks = (
        f"let _: &{syntax.pointee(field['inner']['struct_field'])} = f{field['name']}; "
        for field in fields
    )
    return f"{path} {{ {', '.join(pattern)} }} => {{ {''.join(checks)}}}"


def use_data(crate: Crate, path: str, item: Node) -> Iterator[str]:
    """The fields or variants of a type, then its methods, constants and traits."""
    tag, data = variant_of(item["inner"])
    whole = path + angled(each["name"] for each in data["generics"]["params"])
    syntax = Syntax(crate, whole)
    if tag == "struct":
        arms = [match_arm(syntax, path, item, data["kind"])]
    else:
        arms = [
            match_arm(syntax, f"{path}::{each['name']}", each, each["inner"]["variant"]["kind"])
            for each in map(crate.item, data["variants"])
        ] + ["_ => {}"] * ("non_exhaustive" in item["attrs"])
    parameters, clause = syntax.generics(data["generics"])
    body = f"match value {{ {' '.join(arms)} }}"
    yield f"const _: () = {{ fn f{parameters}(value: &{whole}){clause} {{ {body} }} }};"
    yield from use_impls(crate, data)


def use_impls(crate: Crate, data: Node) -> Iterator[str]:
    traits: dict[tuple[str, str, str], list[str]] = {}
    for impl in (crate.item(number)["inner"]["impl"] for number in data["impls"]):
        if impl["blanket_impl"] or impl["is_negative"]:
            continue
        syntax = Syntax(crate, Syntax(crate, elided="'held").type(impl["for"]))
        members = [crate.item(number) for number in impl["items"]]
        if impl["trait"] is None:
            for member in members:
                path = f"<{syntax.self_type}>::{member['name']}"
                if function := member["inner"].get("function"):
                    yield use_function(syntax, path, function, [impl["generics"]])
                else:
                    declared = syntax.type(member["inner"]["assoc_const"]["type"])
                    yield f"const _: {declared} = {path};"
        elif crate.definition(impl["trait"]["id"])[-1] not in UNSTABLE_TRAITS:
            associated = [
                f"{each['name']} = {syntax.type(each['inner']['assoc_type']['type'])}"
                for each in members
                if "assoc_type" in each["inner"]
            ]
            # rustdoc leaves the type's own bounds out of an automatic trait's.
            lists = [impl["generics"]] + [data["generics"]] * impl["is_synthetic"]
            key = (syntax.self_type, *syntax.generics(*lists))
            traits.setdefault(key, []).append(syntax.path(impl["trait"], associated))
    for (owner, parameters, clause), names in traits.items():
        signature = f"{parameters}(value: {owner}) -> impl {' + '.join(sorted(names))}{clause}"
        yield f"const _: () = {{ fn f{signature} {{ value }} }};"


def use_trait(crate: Crate, path: str, trait: Node) -> Iterator[str]:
    """Implements a trait with only the methods that it requires, and then with all."""
    syntax = Syntax(crate)
    required: list[str] = []
    provided: list[str] = []
    for member in map(crate.item, trait["items"]):
        function = member["inner"]["function"]
        parameters, clause = syntax.generics(function["generics"])
        inputs = ", ".join(
            f"{name if name == 'self' else '_'}: {syntax.type(each)}"
            for name, each in function["sig"]["inputs"]
        )
        signature = f"{parameters}({inputs}){syntax.returned(function['sig']['output'])}{clause}"
        method = f"fn {member['name']}{signature} {{ loop {{}} }}"
        (provided if function["has_body"] else required).append(method)
    for methods in [required] + [required + provided] * bool(provided):
        yield f"const _: () = {{ struct S; impl {path} for S {{ {' '.join(methods)} }} }};"
    if trait["is_dyn_compatible"]:
        yield f"const _: Option<&dyn {path}> = None;"
    impls = [crate.item(number)["inner"]["impl"] for number in trait["implementations"]]
    for impl in impls:
        if not impl["blanket_impl"] and not impl["generics"]["params"]:
            check = f"fn is<T: ?Sized + {path}>() {{}} let _ = is::<{syntax.type(impl['for'])}>;"
            yield f"const _: () = {{ {check} }};"


def use_item(crate: Crate, path: str, item: Node) -> Iterator[str]:
    syntax = Syntax(crate)
    match variant_of(item["inner"]):
        case "function", function:
            yield use_function(syntax, path, function, [])
        case "struct" | "enum", _:
            yield from use_data(crate, path, item)
        case "trait", trait:
            yield from use_trait(crate, path, trait)
        case "constant" | "static", value:
            yield f"const _: &{syntax.pointee(value['type'])} = &{path};"
        case "type_alias", alias:
            parameters, clause = syntax.generics(alias["generics"])
            signature = f"{parameters}(value: {path}{parameters}){clause}"
            body = f"let _: {syntax.type(alias['type'])} = value;"
            yield f"const _: () = {{ fn f{signature} {{ {body} }} }};"
        case "module" | "macro", _:
            pass
        case other, _:
            raise NotImplementedError(other)


def describe(source: Path) -> list[Path]:
    """Runs rustdoc on the library crates of a checkout, and returns its JSON files."""

    def cargo(*arguments: str, **variables: str) -> bytes:
        return subprocess.check_output(
            ["cargo", *arguments], cwd=source, env=os.environ | variables
        )

    with tempfile.TemporaryDirectory() as folder:
        # JSON is an unstable format. Only rustdoc is let use it, so that no dependency is rebuilt.
        rustdoc = Path(folder) / "rustdoc"
        rustdoc.write_text('#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec rustdoc "$@"\n')
        rustdoc.chmod(0o755)
        flags = "-Z unstable-options --output-format json"
        cargo("doc", "--workspace", "--lib", "--no-deps", RUSTDOC=str(rustdoc), RUSTDOCFLAGS=flags)
    workspace = json.loads(cargo("metadata", "--no-deps", "--format-version=1"))
    return sorted(
        Path(workspace["target_directory"]) / "doc" / f"{target['name']}.json"
        for package in workspace["packages"]
        for target in package["targets"]
        if "lib" in target["kind"] and package["publish"] != []
    )


def public_items(files: list[Path]) -> str:
    """The Rust that uses every public item that rustdoc's JSON files describe."""
    public_paths: dict[tuple[str, ...], str] = {}
    crates = [Crate(file, public_paths) for file in files]
    lines = [
        "// Written by tests/freeze. It uses each public item of the release, and must compile."
    ]
    for crate in crates:
        for path, item in crate.exports:
            lines.append(f"use {path} as _;")
            if item and public_paths[crate.definition(item["id"])] == path:
                lines.extend(use_item(crate, path, item))
    return "\n".join(dict.fromkeys(lines)) + "\n"
