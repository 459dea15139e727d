"""YAML read as plain data that remembers its lines. Nothing is constructed from tags, so nothing runs."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import yaml

from moebench import limits
from moebench.errors import InputError, located
from moebench.names import lookup
from moebench.parameters import Bare

_Loader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_TAGS = (
    None,
    "!",
    *(f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "seq", "map")),
)


@dataclass(frozen=True)
class Item:
    """A scalar, a list of items or a mapping to items, with its place."""

    value: Any
    source: str
    line: int
    size: int = 1
    depth: int = 0
    span: tuple[int, int] = (0, 0)

    def blamed(self) -> AbstractContextManager[None]:
        """A block whose input errors name this item's line."""
        return located(f"{self.source}, line {self.line}")

    def plain(self) -> Any:
        """The data without places."""
        if isinstance(self.value, list):
            return [item.plain() for item in self.value]
        if isinstance(self.value, dict):
            return {key: item.plain() for key, item in self.value.items()}
        return self.value

    def several(self) -> list["Item"]:
        """The items of a list, or this item alone."""
        return self.value if isinstance(self.value, list) else [self]

    def keyed(self, valid: list[str], what: str) -> dict[str, "Item"]:
        """This mapping under the proper spelling of its keys."""
        found: dict[str, Item] = {}
        for typed, item in self.value.items():
            with item.blamed():
                if (key := lookup(typed, valid, what)) in found:
                    raise InputError(f"'{key}' is given twice; it is also on line {found[key].line}. Keep one.")
                found[key] = item
        return found


def parse(text: str, source: str) -> Item:
    """The file's one document."""
    text = text.replace("\u00a0", " ")
    if tab := re.search(r"^ *\t[ \t]*[^\s#]", text, re.MULTILINE):
        line = text.count("\n", 0, tab.start()) + 1
        raise InputError(f"{source}, line {line}: a tab is used to indent. YAML needs spaces.")
    try:
        return _Builder(yaml.parse(text.replace("\t", " "), _Loader), source).document()
    except yaml.MarkedYAMLError as error:
        line = (error.problem_mark.line if error.problem_mark else 0) + 1
        opened = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
        raise InputError(
            f"{source}, line {line}: not valid YAML: {error.problem}{opened}. "
            "Check the indentation and brackets, and put text with symbols in quotes."
        ) from None
    except yaml.YAMLError as error:
        raise InputError(f"{source}: not valid YAML: {' '.join(str(error).split())}. Save it as plain text.") from None


class _Builder:
    def __init__(self, events: Iterator[Any], source: str) -> None:
        self.events, self.source, self.count = events, source, 0
        self.anchors: dict[str, Item] = {}

    def document(self) -> Item:
        items = [self.item(e, 0) for e in self.events if isinstance(e, yaml.NodeEvent)]
        items = [item for item in items if item.value is not None] or [Item(None, self.source, 1)]
        if len(items) > 1:
            with items[1].blamed():
                raise InputError("a second YAML document starts here. Keep one experiment a file.")
        return items[0]

    def item(self, event: Any, depth: int) -> Item:
        here = Item(None, self.source, event.start_mark.line + 1, span=(event.start_mark.index, event.end_mark.index))
        with here.blamed():
            if isinstance(event, yaml.AliasEvent):
                if event.anchor not in self.anchors:
                    raise InputError(f"*{event.anchor} names no earlier anchor. Put text that starts with * in quotes.")
                item = self.anchors[event.anchor]
                self.grow(item.size, depth + item.depth)
                return item
            if event.tag not in _PLAIN_TAGS:
                raise InputError(f"the tag {event.tag} is not allowed. A config holds plain data only.")
            before = self.count
            self.grow(1, depth)
        if isinstance(event, yaml.ScalarEvent):
            bare = None if event.value in _NULLS else Bare(event.value)
            item = replace(here, value=event.value if event.style else bare)
        else:
            children = []
            while not isinstance(child := next(self.events), yaml.CollectionEndEvent):
                children.append(self.item(child, depth + 1))
            value = _listed(children) if isinstance(event, yaml.SequenceStartEvent) else _mapped(children)
            item = replace(
                here,
                value=value,
                size=self.count - before,
                depth=1 + max((c.depth for c in children), default=0),
            )
        if event.anchor:
            self.anchors[event.anchor] = item
        return item

    def grow(self, size: int, depth: int) -> None:
        self.count += size
        if depth > limits.CONFIG_DEPTH:
            raise InputError(f"nested deeper than the limit of {limits.CONFIG_DEPTH} levels. Flatten it.")
        if self.count > limits.CONFIG_VALUES:
            raise InputError(f"over the limit of {limits.CONFIG_VALUES:,} values, counting aliases. Split the config.")


def _continues(number: Item, digits: Item) -> bool:
    """Whether YAML cut a number such as 25,000 in two at its comma, as it does inside brackets."""
    return (
        isinstance(number.value, Bare)
        and isinstance(digits.value, Bare)
        and digits.span[0] == number.span[1] + 1
        and bool(re.fullmatch(r"-?\d{1,3}(,\d{3})*,\d+", f"{number.value},{digits.value}"))
    )


def _joined(number: Item, digits: Item) -> Item:
    return replace(number, value=Bare(f"{number.value},{digits.value}"), span=(number.span[0], digits.span[1]))


def refuse_split_thousands(items: list[Item]) -> None:
    """For a list of large numbers, in which [2,500] hardly means 2 and 500."""
    for a, b in pairwise(items):
        if _continues(a, b) and len(a.value) < 3 and len(b.value) == 3:
            _refuse(a, b)


def _refuse(a: Item, b: Item) -> None:
    with a.blamed():
        raise InputError(
            f"{a.value},{b.value} is ambiguous in a list. Write {a.value}{b.value} for one number, "
            f"or `{a.value}, {b.value}` for two."
        )


def _listed(items: list[Item]) -> list[Item]:
    """[100,200] is two numbers, and ,0dd shows thousands commas. [100,200, 300] could be either."""
    pairs = list(pairwise(items))
    glued = [_continues(a, b) and len(b.value) == 3 for a, b in pairs]
    doubtful = [pair for pair, joins in zip(pairs, glued) if joins]
    if not any(b.value[0] == "0" for _, b in doubtful):
        if doubtful and any(b.span[0] > a.span[1] + 1 for a, b in pairs):
            _refuse(*doubtful[0])
        return items
    joined = items[:1]
    for joins, item in zip(glued, items[1:]):
        joined.append(_joined(joined.pop(), item) if joins else item)
    return joined


def _mapped(items: list[Item]) -> dict[str, Item]:
    mapping: dict[str, Item] = {}
    inherited: dict[str, Item] = {}
    for key, item in zip(items[::2], items[1::2]):
        with key.blamed():
            last = next(reversed(mapping), None)
            if not isinstance(key.value, str):
                raise InputError("a key must be a word. Check the colons and brackets on this line.")
            if item.value is None and last and _continues(mapping[last], key):
                mapping[last] = _joined(mapping[last], key)
            elif key.value == "<<" and all(isinstance(part.value, dict) for part in item.several()):
                for part in item.several():
                    inherited = part.value | inherited
            elif key.value in mapping:
                raise InputError(
                    f"'{key.value}' is given twice; it is also on line {mapping[key.value].line}. Keep one."
                )
            else:
                mapping[str(key.value)] = replace(item, line=key.line)
    return inherited | mapping
