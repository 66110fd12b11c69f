"""Newick's nested brackets into an array of parents, which is also the only stack."""

# Numba compiles `c in (a, b)` to a loop.
# ruff: noqa: SIM109

from typing import NamedTuple

from diameter_cli.kernels.arrays import Bytes, Integers, Spans
from diameter_cli.kernels.parsing.octets import COMMA, QUOTE, SPACE, TAB, byte
from diameter_cli.kernels.runtime.casts import int64
from diameter_cli.kernels.runtime.jit import inline, kernel

# Why parsing stopped short.
MISPLACED, OUTSIDE, OPEN_BRACKET, OPEN_QUOTE, OPEN_COMMENT = 1, 2, 3, 4, 5

# How far the current node has been read. Each part may be left out, but they come in this order.
_NOTHING, _CHILDREN, _NAME, _COLON, _LENGTH = range(5)
_OPEN, _CLOSE, _OPEN_COMMENT, _CLOSE_COMMENT, _BEFORE_LENGTH, _END, _APOSTROPHE = b"()[]:;'"


class Nodes(NamedTuple):
    """In the order in which they open. What a node lacks is an empty span where the node ends."""

    parents: Integers  # -1 for a root
    names: Spans
    lengths: Spans


@inline
def _past_comment(text: Bytes, at: int, size: int) -> int:
    """Or -1, if it never closes. Comments may be nested, as in NEXUS."""
    depth = 0
    while at < size:
        depth += (byte(text, at) == _OPEN_COMMENT) - (byte(text, at) == _CLOSE_COMMENT)
        at += 1
        if not depth:
            return at
    return -1


@inline
def _quoted(text: Bytes, at: int, size: int) -> tuple[int, int]:
    """Turn each pair of quotes into one, in place. Return the new end, and what follows or -1."""
    quote = byte(text, at)
    at = out = at + 1
    while at < size:
        c = byte(text, at)
        if c == quote:
            at += 1
            if byte(text, at) != quote:
                for left in range(out, at):
                    text[left] = quote  # or a line end that has moved would count twice
                return out, at
        text[out] = c
        at, out = at + 1, out + 1
    return out, -1


@inline
def _is_punctuation(c: int) -> bool:
    bracket = c == _OPEN or c == _CLOSE or c == _OPEN_COMMENT or c == _CLOSE_COMMENT
    return bracket or c == COMMA or c == _BEFORE_LENGTH or c == _END


@inline
def _bare_end(text: Bytes, at: int) -> int:
    """A name may hold spaces, as many do though the format forbids it."""
    stop = at
    while not _is_punctuation(byte(text, at)):
        if byte(text, at) > SPACE:
            stop = at + 1
        elif byte(text, at) != SPACE and byte(text, at) != TAB:
            break
        at += 1
    return stop


@inline
def _end_node(nodes: Nodes, node: int, stage: int, at: int) -> None:
    if stage != _LENGTH:
        nodes.lengths[node, 0] = nodes.lengths[node, 1] = at


@kernel
def parse_trees(text: Bytes, size: int, nodes: Nodes) -> tuple[int, int, int]:
    """Parse `text[:size]`. Return the number of nodes, why it stopped short (or 0), and where.

    `nodes` must be zero, with room for one more than the commas, semicolons and opening brackets.
    The last tree needs no semicolon, if it has brackets.
    Quoted names are unescaped in place.
    """
    at = count = stage = last = int64(0)
    node = int64(-1)
    while at < size:
        c = byte(text, at)
        if 0 < c <= SPACE:
            at += 1
            continue
        if c == _OPEN_COMMENT:
            if _past_comment(text, at, size) < 0:
                return count, OPEN_COMMENT, at
            at = _past_comment(text, at, size)
            continue
        if node < 0 and c != _END:
            nodes.parents[count] = -1
            node, count, stage = count, count + 1, _NOTHING
        last, after = at, at + 1
        if c == _OPEN and stage == _NOTHING:
            nodes.parents[count] = node
            node, count = count, count + 1
        elif c == COMMA or c == _CLOSE:
            _end_node(nodes, node, stage, at)
            node, stage = nodes.parents[node], _CHILDREN
            if node < 0:
                return count, OUTSIDE, at
            if c == COMMA:
                nodes.parents[count] = node
                node, count, stage = count, count + 1, _NOTHING
        elif c == _END:
            if node >= 0 and nodes.parents[node] >= 0:
                return count, OPEN_BRACKET, at
            node = -1
        elif c == _BEFORE_LENGTH and stage < _COLON:
            stage = _COLON
        elif _is_punctuation(c) or not c or stage == _NAME or stage == _LENGTH:
            return count, MISPLACED, at
        else:
            if c == _APOSTROPHE or c == QUOTE:
                start = at + 1
                stop, after = _quoted(text, at, size)
                if after < 0:
                    return count, OPEN_QUOTE, at
            else:
                start, stop = at, _bare_end(text, at)
                after = stop
            spans = nodes.lengths if stage == _COLON else nodes.names
            spans[node, 0], spans[node, 1] = start, stop
            stage = _LENGTH if stage == _COLON else _NAME
        at = after
    if node >= 0 and nodes.parents[node] >= 0:
        return count, OPEN_BRACKET, last
    return count, OUTSIDE if 0 <= node == count - 1 else 0, last
