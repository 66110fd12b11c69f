"""GML: keys with values, where a value is a number, a "string" or a [ list ] of more."""

import re
from collections.abc import Iterator
from html import unescape

from diameter_cli.io.documents.declarations import MAX_NESTING, Declarations
from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Edition
from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError

MAX_STRING = 2**24  # characters

_GAP = r"(?:\s|\#[^\n]*+)*+"
_KEY = r"[A-Za-z_][\w.-]*+"
_ITEM = re.compile(rf'{_GAP}(?:({_KEY}){_GAP}("[^"]*+"|\[|[^\s\[\]"]++)|\])')
_UNFINISHED = re.compile(rf'{_GAP}((?:{_KEY}{_GAP}(?:"[^"]*+)?)?)(.*)', re.DOTALL)
_ENTITY = re.compile(r"&#?\w{1,32};")
_IDS = ("id", "source", "target")
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")  # 01 and +1 are 1, unless they are in quotes
_DIRECTED = {"0": False, "1": True, "false": False, "true": True}


def read(text: Text, draft: Draft) -> None:
    draft.format = "GML"
    declared, first = Declarations(draft), draft.options.edition == Edition.FIRST
    directed, unsaid = None, False  # the graph's word, and whether an edge has none of its own
    path: list[tuple[str, dict[str, str], int]] = [("", {}, 1)]  # each list's key, values and line
    for key, value, line in _items(text):
        if value == "[":
            if len(path) > MAX_NESTING:
                raise InputError(f"lists are nested over {MAX_NESTING} deep", line=line)
            if key.lower() == "graph" and len(path) == 1:
                declared.graph(line)
            path.append((key.lower(), {}, line))
        elif key:
            values = path[-1][1]
            if key in values and len(path) == 3 and key in _IDS:
                raise InputError(f"{key!r} is given twice in one list", line=line)
            values[key] = _string(value) if value[0] == '"' else value
            if key in _IDS and value[0] in "0+-" and _INTEGER.fullmatch(value) and not first:
                values[key] = str(int(value))
        elif len(path) == 1:
            raise InputError("this ] closes no list", line=line)
        else:
            name, values, line = path.pop()
            if name == "graph" and len(path) == 1:
                directed = _direction(values, line)
            elif name in ("node", "edge") and (len(path) != 2 or path[1][0] != "graph"):
                if values.keys() & {"id", "source"}:
                    raise InputError(f"this {name} is not directly within `graph [ ]`", line=line)
            elif name == "node":
                declared.node(values.get("id"), values.get("label") or values.get("name"), line)
            elif name == "edge":
                ends = values.pop("source", None), values.pop("target", None)
                one_way = None if first else _DIRECTED.get(values.get("directed", "").lower())
                unsaid |= one_way is None
                if one_way is None:  # the graph's `directed` may yet come
                    one_way = _direction(*path[1][1:])
                declared.edge(*ends, one_way, values, line)
    if len(path) > 1:
        raise InputError(
            "a list opens here and never closes. The file is cut short", line=path[-1][2]
        )
    if directed is None and unsaid:
        draft.no_direction()
    declared.finish(bool(directed))


def _string(quoted: str) -> str:
    text = quoted[1:-1]
    return _ENTITY.sub(lambda entity: unescape(entity[0]), text) if "&" in text else text


def _direction(values: dict[str, str], line: int) -> bool | None:
    """Whether a graph is directed, if it says."""
    if (directed := values.get("directed")) is None:
        return None
    if directed.lower() not in _DIRECTED:
        raise InputError(f"`directed` must be 0 or 1, not {shown(directed)}", line=line)
    return _DIRECTED[directed.lower()]


def _items(text: Text) -> Iterator[tuple[str, str, int]]:
    """Each key with its value as written, and its line. A closing bracket has neither."""
    rest, line = "", 1
    for chunk in text.chunks():
        chunk.count_lines()
        content, at = rest + decode(chunk.part(0, chunk.size)), 0
        while item := _ITEM.match(content, at):
            line += content.count("\n", at, at := item.end())
            yield item[1] or "", item[2] or "", line
        left = _UNFINISHED.match(content, at)
        assert left
        line += content.count("\n", at, left.start(1))
        rest = left[1]
        if len(rest) > MAX_STRING:
            cause = f"a string runs on for over {MAX_STRING >> 20} Mi characters, the most allowed"
            raise InputError(f"{cause}. Close its quote, or shorten it", line=line)
        if left[2]:
            found = shown((rest + left[2])[:80].partition("\n")[0])
            raise InputError(f"a key and a value should be here, not {found}", line=line)
    if rest:
        raise InputError("the file ends within this key and value. It is cut short", line=line)
