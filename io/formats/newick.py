"""Newick: a tree as nested brackets, such as `((A:1,B:2)95:1,C:3);`.

Every node is a vertex of its own, whatever its name: that of an inner node is often a support
value. Several trees are read as one forest.
"""

import re

import numpy as np

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Options
from diameter_cli.io.roster import spellings, told_apart
from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.fields import Chunk, Fault, Fields, shown
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.arrays import Integers
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.labels import TextLabels
from diameter_cli.kernels.parsing import brackets
from diameter_cli.kernels.parsing.brackets import Nodes, parse_trees

_SUFFIXES = (".nwk", ".newick", ".nw", ".nh", ".nhx", ".tre", ".tree", ".treefile", ".dnd")
_BYTE_COST, _NODE_COST = 12, 120  # bytes of memory at the peak, beside those of the graph
_COMMENT_OR_QUOTED = r"""\[[^\]]*+\]?|(?<=[(),])\s*+(?:(?:'[^']*+'?)++|"[^"]*+"?)"""
_HYBRID = rb"#(H|R|LGT)\d+"
_PROBLEMS = {
    brackets.MISPLACED: "{rest} cannot come here. Look for a missing comma or semicolon, and put a "
    "name that has any of ( ) [ ] : ; , in single quotes",
    brackets.OUTSIDE: "{rest} lies outside the brackets of the tree. Remove it, or add a bracket",
    brackets.OPEN_BRACKET: "the tree ends with a bracket still open. The file is cut short, or a "
    "bracket is missing",
    brackets.OPEN_QUOTE: "a quote opens here and never closes. Close it",
    brackets.OPEN_COMMENT: "a comment opens here and never closes. Close it with ]",
}


def fits(text: Text, options: Options) -> bool:
    """Whether the bracket that opens the text opens a tree, and not a label or a row of tuples."""
    if options.tabular:
        return False
    bare = re.sub(_COMMENT_OR_QUOTED, "", text.opening)
    if text.source.suffix in _SUFFIXES or re.search(r"\):[\d.]+([eE][-+]?\d+)?\s*[,)]", bare):
        return True
    depth = 0
    for bracket in re.finditer("[()]", bare):
        if not (depth := depth + (1 if bracket[0] == "(" else -1)):
            tree, rest = bare[: bracket.end()], bare[bracket.end() :]
            break
    else:
        tree, rest = bare, None
    if re.search(r"[^\s(),:;][ \t]*+\n\s*+[^\s(),:;]", tree):  # one row ends, and another starts
        return False
    elaborate = tree.count("(") > 1 or ":" in tree or tree.count(",") > 2
    if rest is None:
        return elaborate and ("," in tree or "(((" in tree)
    if re.fullmatch(r"(:[\d.]+)?", rest):  # with no semicolon
        return elaborate and "," in tree
    ending = re.match(r"[^(),;\n]*+\s*+;[ \t]*+(\n|\Z)", rest)
    return "," in tree and bool(ending) and (elaborate or rest.count(";") == 1)


def read(text: Text, draft: Draft) -> None:
    draft.format = "Newick"
    chunk = _whole(text, draft)
    try:
        _add_trees(chunk, _parse(chunk, draft), draft)
    except Fault as fault:
        raise InputError(fault.cause, line=1 + chunk.part(0, fault.at).count(b"\n")) from None


def _whole(text: Text, draft: Draft) -> Chunk:
    """A tree is often a single line, so there is nothing to gain by cutting at line ends."""
    pieces, size = [], 0
    for piece in text.source:
        pieces.append(piece)
        draft.reserve(0, 0, extra=_BYTE_COST * (size := size + len(piece)))
    chunk = Chunk(*pieces, b"\n")
    chunk.count_lines()
    return chunk


def _parse(chunk: Chunk, draft: Draft) -> Nodes:
    most = 1 + sum(int(np.count_nonzero(chunk.text == mark)) for mark in b"(,;")
    draft.reserve(most, most, extra=_BYTE_COST * chunk.size + _NODE_COST * most)
    parents, (names, lengths) = np.zeros(most, np.int64), np.zeros((2, most, 2), np.int64)
    count, problem, at = parse_trees(chunk.text, chunk.size, Nodes(parents, names, lengths))
    if problem:
        rest = decode(chunk.part(at, min(at + 30, chunk.size)).partition(b"\n")[0])
        raise Fault(_PROBLEMS[problem].replace("{rest}", shown(rest)), at)
    draft.declare(count, count)
    return Nodes(parents[:count], names[:count], lengths[:count])


def _add_trees(chunk: Chunk, nodes: Nodes, draft: Draft) -> None:
    children = np.flatnonzero(nodes.parents >= 0)
    lengths, weights = Fields(chunk.text, nodes.lengths)[children], None
    written = lengths[lengths.lengths > 0]
    written.nonzero()  # a length that is no number may hide a missing comma
    if len(written):
        draft.unused_weights("branch lengths")
    if draft.options.weighted:
        draft.sole_weights(bool(len(written) or not len(children)))
        weights = lengths.weights(draft.marks)
    ends = np.column_stack([nodes.parents[children], children]).astype(np.uint32)
    draft.add(ends.ravel(), weights, one_way=False)
    draft.labels = labels = _labels(Fields(chunk.text, nodes.names), nodes.parents)
    if (trees := len(nodes.parents) - len(children)) > 1:
        draft.note(
            f"The file has {trees:,} trees. They were read as one graph of many components, which "
            "share no vertex. Save a tree by itself to measure it."
        )
    if hybrid := re.search(_HYBRID, labels.data.tobytes()):
        draft.suspect(
            f"a name has {shown(hybrid[0].decode())}, which marks a hybrid in extended Newick, "
            "and each mention of it was read as a vertex of its own",
            "Save a network as a list of edges",
        )


def _labels(names: Fields, parents: Integers) -> TextLabels:
    """A leaf keeps a name that only inner nodes share, as taxon 95 does with a support of 95."""
    leaves = np.bincount(parents + 1, minlength=len(parents) + 1)[1:] == 0
    codes = spellings(names)
    among_all, among_leaves = np.bincount(codes), np.bincount(codes[leaves], minlength=len(codes))
    alone = np.where(leaves, among_leaves[codes], among_all[codes]) == 1
    return told_apart(names, alone & (names.lengths > 0))
