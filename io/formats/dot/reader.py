"""Graphviz DOT, by the grammar at graphviz.org/doc/info/lang.html: a method for each of its rules.

The graph is the one that Graphviz builds. Each name is a vertex, whatever its port or label, and a
subgraph at an end of an edge stands for all its vertices.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from diameter_cli.io.documents.declarations import Declarations, lacks_weight
from diameter_cli.io.draft import Draft
from diameter_cli.io.formats.dot.tokens import END, GAP, PLAIN_EDGE, Tokens, plain_attributes
from diameter_cli.io.options import Edition, Options
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.text import Text
from diameter_cli.io.tables.evidence import WEIGHT_NAMES
from diameter_cli.kernels.errors import InputError

MAX_DEPTH = 128  # of subgraphs; each level takes four of Python's frames
MAX_IMPLIED = 10**7  # edges beyond one for each operator: `{a b c} -> {d e}` implies five

_MEMBER_COST, _HELD_COST = 100, 500  # bytes of Python objects
# `graph b {}` and `graph b {'weight': 1}` are rows of NetworkX's edge lists.
_OPENING = re.compile(
    rf"""{GAP}(?:strict\b{GAP})?(?!graph\ \S+\ \{{['}}])(?:di)?graph\b{GAP}
    (?:(?:"(?:[^"\\]|\\.)*+"|[^\s{{,;]++){GAP})?\{{""",
    re.IGNORECASE | re.VERBOSE,
)


def fits(text: Text, _: Options) -> bool:
    """By its opening, or by its name if a comment may hide that."""
    named = text.source.suffix in (".dot", ".gv") and text.opening.startswith("/")
    return named or bool(_OPENING.match(text.opening))


def read(text: Text, draft: Draft) -> None:
    draft.format = "Graphviz DOT"
    _Parser(Tokens(text), draft).graph()


@dataclass
class _Subgraph:
    """One that has a name may be opened again, and then goes on from where it was."""

    members: set[int] = field(default_factory=set)
    defaults: dict[str, str] = field(default_factory=dict)  # those that it sets itself
    children: "dict[str, _Subgraph]" = field(default_factory=dict)


@dataclass
class _Scope:
    """The text between two braces."""

    subgraph: _Subgraph
    defaults: dict[str, str]  # of the edges' attributes
    depth: int
    named: set[int] = field(default_factory=set)


class _HeldEdge(NamedTuple):
    """One that a later statement may name again, and give another weight."""

    attributes: dict[str, str]
    key: str | None
    line: int


class _Parser:
    def __init__(self, tokens: Tokens, draft: Draft) -> None:
        self.tokens, self.draft = tokens, draft
        self.declared = Declarations(draft, default_weight="1")
        self.kept = {*WEIGHT_NAMES, "len", "label", "dir", "style"}  # attributes
        self.kept.add(str(draft.options.weight).casefold())
        # Only a weight shows whether two statements are one edge.
        self.keyed = draft.options.weighted and draft.options.edition >= Edition.THIRD
        if self.keyed:
            self.kept.add("key")
        self.parsed = lru_cache(2**12)(
            lambda text: {k: v for k, v in plain_attributes(text) if k.casefold() in self.kept}
        )
        self.directed = self.strict = False
        self.allowance = MAX_IMPLIED
        self.members = 0  # of all named subgraphs
        self.held: dict[tuple[int, int, str | None], _HeldEdge] = {}  # by ends and key

    def graph(self) -> None:
        tokens, declared = self.tokens, self.declared
        self.strict = tokens.skip("strict") and self.draft.options.weighted
        self.directed = tokens.skip("digraph")
        if not (self.directed or tokens.skip("graph")):
            raise tokens.unexpected("`graph` or `digraph`")
        if tokens.at_name:
            tokens.name()
        self.statements(_Scope(_Subgraph(), {}, 0))
        tokens.skip(";")
        if tokens.kind in ("strict", "graph", "digraph"):
            cause = "a second graph starts here. Save each to its own file"
            raise InputError(cause, line=tokens.line)
        if tokens.kind != END:
            cause = f"{shown(tokens.text)} comes after the graph's last brace. Remove one of them"
            raise InputError(cause, line=tokens.line)

        for (source, target, _), (attributes, _, line) in self.held.items():
            declared.join((source,), (target,), self.directed, attributes, line)
        if declared.unweighed is not None:
            if not declared.weighed:
                raise InputError(lacks_weight("weight", declared.unweighed))
            self.draft.note("Edges with no weight count as 1, as they do in Graphviz.")
        if tokens.split:
            word, line = tokens.split
            self.draft.suspect(
                f"{shown(word)} on line {line} is two names, as it is to Graphviz",
                "Put it in double quotes if it is one",
            )
        declared.finish()

    def statements(self, scope: _Scope) -> None:
        tokens = self.tokens
        tokens.expect("{")
        while tokens.kind != "}":
            if tokens.kind == PLAIN_EDGE:
                self.plain_edges(scope)
            elif tokens.kind in ("graph", "node", "edge"):
                self.defaults(scope)
            elif tokens.kind == END:
                raise tokens.unexpected("`}`")
            elif tokens.kind != ";":
                self.statement(scope)
            tokens.skip(";")
        tokens.take()

    def defaults(self, scope: _Scope) -> None:
        keyword = self.tokens.take()
        if self.tokens.kind != "[":
            cause = f"`[` should follow {shown(keyword)}. If that is a name, quote it"
            raise InputError(cause, line=self.tokens.line)
        attributes = self.attributes()
        if keyword.lower() == "edge":
            scope.subgraph.defaults |= attributes
            scope.defaults |= attributes

    def statement(self, scope: _Scope) -> None:
        """A node, a subgraph, a chain of them, or an attribute of the graph."""
        tokens, line = self.tokens, self.tokens.line
        name = tokens.name() if tokens.at_name else None
        if name is not None and tokens.skip("="):
            tokens.name()
            return
        ends = [self.end(scope, name)]
        while tokens.kind in ("->", "--"):
            self.check_operator(tokens.kind)
            tokens.take()
            ends.append(self.end(scope, tokens.name() if tokens.at_name else None))
        attributes = self.attributes()
        for sources, targets in pairwise(ends):
            self.join(sources, targets, scope.defaults, attributes, line)

    def plain_edges(self, scope: _Scope) -> None:
        tokens, vertex = self.tokens, self.declared.vertex
        while tokens.kind == PLAIN_EDGE:
            (source, operator, target, written), line = tokens.edge, tokens.line
            self.check_operator(operator)
            ends = vertex(source.strip('"')), vertex(target.strip('"'))
            if scope.depth:
                scope.named.update(ends)
            self.join(ends[:1], ends[1:], scope.defaults, self.parsed(written), line)
            tokens.take()

    def check_operator(self, operator: str) -> None:
        if (operator == "->") != self.directed:
            cause = "`->` belongs in a `digraph` and `--` in a `graph`. Change one of them"
            raise InputError(cause, line=self.tokens.line)

    def end(self, scope: _Scope, name: str | None) -> Collection[int]:
        """A list of nodes, whose first name has been taken, or else a subgraph."""
        tokens = self.tokens
        if name is None:
            return self.subgraph(scope)
        vertices = []
        while True:
            vertices.append(self.declared.vertex(name))
            while tokens.skip(":"):  # a port, or a point of the compass
                tokens.name()
            if not tokens.skip(","):
                break
            name = tokens.name()
        if scope.depth:
            scope.named.update(vertices)
        return vertices

    def subgraph(self, outer: _Scope) -> set[int]:
        tokens, subgraph = self.tokens, _Subgraph()
        if tokens.kind not in ("subgraph", "{"):
            raise tokens.unexpected("a name")
        if outer.depth == MAX_DEPTH:
            raise InputError(f"subgraphs are nested over {MAX_DEPTH} deep", line=tokens.line)
        if lasting := tokens.skip("subgraph") and tokens.at_name:
            subgraph = outer.subgraph.children.setdefault(tokens.name(), subgraph)
        scope = _Scope(subgraph, outer.defaults | subgraph.defaults, outer.depth + 1)
        self.statements(scope)
        if outer.depth:
            outer.named |= scope.named
        if lasting:
            self.members += len(scope.named) + 8  # an empty one takes about that many
            self.draft.reserve(0, 0, extra=self.members * _MEMBER_COST, growing=True)
        subgraph.members |= scope.named
        return subgraph.members

    def attributes(self) -> dict[str, str]:
        tokens, attributes = self.tokens, {}
        while tokens.skip("["):
            while not tokens.skip("]"):
                key = tokens.name()
                value = tokens.name() if tokens.skip("=") else "true"
                if key.casefold() in self.kept:
                    attributes[key] = value
                if tokens.kind in (",", ";"):
                    tokens.take()
        return attributes

    def join(
        self,
        sources: Collection[int],
        targets: Collection[int],
        defaults: dict[str, str],
        own: dict[str, str],
        line: int,
    ) -> None:
        count = len(sources) * len(targets)
        self.allowance -= count - 1 if count else 0
        if self.allowance < 0:
            raise InputError(
                f"the subgraphs at the ends of edges stand for over {MAX_IMPLIED:,} edges, "
                "the most allowed. Save the graph as an edge list",
                line=line,
            )
        attributes = defaults | own
        if attributes:
            self.note_drawing(attributes)
        key = own.get("key") if self.keyed else None
        if key is None and not self.strict:
            self.declared.join(sources, targets, self.directed, _set(attributes), line)
            return
        self.draft.reserve(0, 0, extra=(len(self.held) + count) * _HELD_COST, line=line)
        for u, v in product(sources, targets):
            ends = (u, v) if self.directed or u < v else (v, u)
            name = (*ends, None if self.strict else key)
            edge = self.held.get(name) or _HeldEdge(defaults, key, line)
            if key in (None, edge.key):  # a strict graph has no room for one with another key
                self.held[name] = _HeldEdge(_set(edge.attributes | own), edge.key, line)

    def note_drawing(self, attributes: dict[str, str]) -> None:
        """Where the picture shows another graph than the one that is read."""
        usual = "forward" if self.directed else "none"
        if (attributes.get("dir") or usual) != usual and self.draft.options.directed is None:
            self.draft.note(
                "Some edges have `dir`, which only moves the arrowheads in a drawing, so it was "
                "ignored. Use --directed or --undirected for the whole graph."
            )
        if "invis" in attributes.get("style", ""):
            self.draft.note(
                "Some edges have `style=invis`, and they count like the others. "
                "Remove them if they only serve the layout."
            )


def _set(attributes: dict[str, str]) -> dict[str, str]:
    """Without those that an empty value unsets."""
    if "" not in attributes.values():
        return attributes
    return {key: value for key, value in attributes.items() if value}
