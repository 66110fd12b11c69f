"""Which format of the catalogue a file has: by its content first, and by its name second."""

import re

from diameter_cli.io import foreign
from diameter_cli.io.catalogue import FORMATS, Format
from diameter_cli.io.options import Options
from diameter_cli.io.streams.source import Source
from diameter_cli.io.streams.text import Text

_PLAIN_EDGE = re.compile(r"(\d{1,20})[ \t,](\d{1,20})([ \t,][\d.]+)?", re.ASCII)


def archive_kind(source: Source, options: Options) -> str | None:
    head = source.peek(512)
    if head.startswith((b"PK\3\4", b"PK\5\6")):
        return None if options.format in ("npz", "excel") or binary_format(source) else "zip"
    return "tar" if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257] else None


def binary_format(source: Source) -> Format | None:
    return next((each for each in FORMATS.values() if each.magic and each.magic(source)), None)


def text_format(text: Text, options: Options) -> Format:
    matrix = FORMATS["matrix"]
    if options.format:
        two_sided = options.format == "bipartite" and matrix.reader.fits(text, options)
        return matrix if two_sided else FORMATS[options.format]
    known = [each for each in FORMATS.values() if each.since <= options.edition]
    if _is_plain(text.rows.split("\n")) and not _hints_at_more(text, known):
        return FORMATS["edgelist"]
    foreign.refuse_opening(text, options)
    marked = next((each for each in known if each.mark and each.mark(text, options)), None)
    if marked and not marked.table:
        return marked
    foreign.refuse_rows(text, options)
    if marked or options.columns:
        return marked or FORMATS["edgelist"]
    shaped = (each for each in known if each.shape and each.shape(text, options))
    return next(shaped, FORMATS["edgelist"])


def _hints_at_more(text: Text, known: list[Format]) -> bool:
    suffix = text.source.suffix
    return suffix in foreign.SUFFIXES or any(
        suffix in each.suffixes or (each.hint and re.search(each.hint, text.opening))
        for each in known
    )


def _is_plain(rows: list[str]) -> bool:
    """Whether they are surely edges: all of two numbers, or all of three and no matrix.

    The commonest file is so spared the other tests, and the modules that they import.
    """
    edges = [found for row in rows if (found := _PLAIN_EDGE.fullmatch(row))]
    weighted = {edge[3] is not None for edge in edges}
    if not len(edges) == len(rows) > 1 or len(weighted) > 1:
        return False
    if True in weighted and (len(rows) < 5 or len({edge[2] for edge in edges}) < 3):
        return False
    # A METIS header opens with the greatest vertex, and each row has a vertex among these two.
    beyond = any(min(int(edge[1]), int(edge[2])) > int(edges[0][1]) for edge in edges)
    return beyond or int(edges[0][1]) < len(rows) - 1 or not int(edges[1][1])
