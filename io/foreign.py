"""Files that cannot be read as graphs, each refused by name and with a way to convert it."""

import re

from diameter_cli.io.options import FIRST, THIRD, Options
from diameter_cli.io.streams.conversions import GFA, GTFS, MERMAID, OPENSTREETMAP, unreadable
from diameter_cli.io.streams.source import Source
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError

_AS_CSV = "Save the edges as CSV"
_AGAIN = "The download may have failed: fetch the raw file again"
_BYTES = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image",
    rb"SQLite format 3": f"an SQLite database. {_AS_CSV}",
    rb"\x89HDF": "a MATLAB or HDF5 file. Save the matrix as Matrix Market",
    rb"\x80[\x02-\x05]": "a Python pickle. Load it, and give it to Graph.from_networkx",
    rb"ARROW1\0": "an Arrow file. Save it as Parquet",
    rb"(?s)\0\0\0.\n\tOSMHeader|\xff\xe0\x04o5m2": OPENSTREETMAP,
    rb"RD[XA][23]\n|X\n\0\0\0": f"an R data file. {_AS_CSV}",
    rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|\x1f\x9d": "packed by 7-Zip, RAR, LZ4 or compress. "
    "Unpack it first",
}
_OPENINGS = {
    r"(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body)\b": f"a web page. {_AGAIN}",
    r"version https://git-lfs": "a Git LFS pointer. Run `git lfs pull` to get the file itself",
    r"(\.\./|/)\S*annex/objects/\S*$": "a git-annex pointer. Run `git annex get` on it",
    r"(40\d|50\d):? (not found|forbidden|unauthorized|bad|internal|service)[a-z ]*$": (
        f"a web server's error message. {_AGAIN}"
    ),
    r"\{\s*('[^'\n]*'|-?\d+|\([^)\n]*\))\s*:|\w+\s*=\s*[\[{]|\[\s*(\(|[\[{]\s*')": (
        "a Python dict, or other program text. Save the graph as JSON"
    ),
    r"((//|/\*)[^\n]*+\s++)*+((export\s+)?(var|let|const)\s+\w+\s*=|export default)\s*[\[{]": (
        "JavaScript. Save the graph with JSON.stringify"
    ),
    r'((//|/\*|#)[^\n]*+\s++)++(\{\s*"|\[\s*[\[{]\s*["\d])': "JSON with comments. Remove them",
    r"```\w*\s": "a block of Markdown. Remove the lines of backticks",
    r"\{\\rtf": "a rich text document. Save it as plain text",
    r"nodedef>|\(tlp |\*node data|leda\.graph": (
        "a GDF, Tulip, VNA or LEDA file. Export it as GraphML"
    ),
    r"#nexus\s+(\[|begin\s)": "a NEXUS file. Export its tree as Newick",
    r"#?bvgraph properties": "the properties of a WebGraph. Name the .graph file beside it",
}
SUFFIXES = {".lgl": "an LGL file. Save the graph as NCOL or GraphML"}
_TRIPLE = r"(?m)(<[^<>\s]*:[^<>\s]*>|_:\S+)\s+<[^<>\s]*>\s+[<\"_].*\.\s*(#.*)?$|@(prefix|base)\s"
# A vertex and its degree, then a neighbour and the attributes of that edge.
_MULTILINE = r"(?m)(.+\W0\n)*+[^{\n]+\W\d+\n(\S+ |[^\t\n]+\t|[^,\n]+,)\{.*\}$"
_OSM = r"(?s)(<[?!](--.*?--|[^>]*+)>\s*+)*+<osm(Change)?[\s>]"
# After any front matter, the kind of diagram. `graph LR` alone may be an edge, and a Sankey is CSV.
_MERMAID = (
    r"(?s)(---\n.*?\n---\n)?(flowchart(-elk)?( +(TB|TD|BT|LR|RL))?\s*(;|\n|$)"
    r"|graph( +(TB|TD|BT|LR|RL))? *[;\n](subgraph |.*?(-->|---|==>|-\.-|\w[\[({]))"
    r"|([a-z]+Diagram(-v2)?|gitGraph|(?!sankey)[a-z]+-beta) *(\n|$))"
)
# A header with a tag, a segment with its sequence, or a link between strands.
_GFA_RECORD = (
    r"(?m)^(H\t\w\w:[AifZ]:|S\t\S+\t(\d+\t)?(\*|[ACGTNacgtn]{8,}|\w+\t\w\w:[AifZ]:\S*)(\t|$)"
    r"|L\t\S+\t[+-]\t\S+\t[+-](\t|$))"
)
_NAMED_TREE = r"[^(),]*+\((\(++|[^(),:]*+:)[^,]*+,.*\)[^(),]*;"
# The columns that tell each of GTFS's main tables.
_GTFS_TABLES = (
    "trip_id stop_id stop_sequence",
    "route_id service_id trip_id",
    "route_id route_type route_short_name",
    "route_id route_type route_long_name",
    "stop_id stop_name stop_lat stop_lon",
    "shape_id shape_pt_lat shape_pt_lon",
)


def refuse_bytes(source: Source) -> None:
    head = source.peek(32)
    if head.isascii() and head[:1] in b"#0123456789":
        return  # spares an edge list the compiling of these patterns
    for magic, what in _BYTES.items():
        if re.match(magic, head):
            raise InputError(f"this is not a graph file: it is {what}")


def refuse_opening(text: Text, options: Options) -> None:
    """Refuse what a format's mark might be found in by chance."""
    _refuse_binary(text.opening, text.source.suffix, options)
    if options.edition == FIRST:  # which read many of these as tables
        return
    for pattern, what in _OPENINGS.items():
        if re.match(pattern, text.opening, re.IGNORECASE | re.DOTALL):
            raise unreadable(what)
    if text.opening[:1] == "<" and options.edition >= THIRD and re.match(_OSM, text.opening):
        raise unreadable(OPENSTREETMAP)


def refuse_rows(text: Text, options: Options) -> None:
    """Refuse what would pass for a table, unless the options say that it is one."""
    if options.edition == FIRST:
        return
    rows, suffix = text.rows, text.source.suffix
    if "{" in rows and re.match(_MULTILINE, rows):
        raise InputError(
            "this is a multiline adjacency list of NetworkX, which cannot be read. "
            "Save the graph with write_edgelist or write_graphml"
        )
    if options.edition >= THIRD and not options.columns:
        _refuse_networks(rows, options)
    if not options.columns and rows.startswith(("<", "_:", "@")) and re.match(_TRIPLE, rows):
        raise unreadable(
            "RDF, as N-Triples or Turtle. Use --columns 1,3 if each row is a triple of vertices"
        )
    if not options.tabular and suffix in SUFFIXES:
        raise unreadable(SUFFIXES[suffix])


def _refuse_networks(rows: str, options: Options) -> None:
    """Each test opens with a cheap one, which spares an edge list the compiling of its pattern."""
    first = rows.partition("\n")[0]
    diagram = first.startswith(("---", "flowchart", "graph", "gitGraph")) or "Diagram" in first
    if (diagram or first.endswith("-beta")) and re.match(_MERMAID, rows):
        raise unreadable(MERMAID)
    records = all(row[0].isupper() and row[1:2] in "\t" for row in rows.split("\n") if row)
    if records and re.search(_GFA_RECORD, rows):
        raise unreadable(GFA)
    if first.endswith(";") and "(" in first and re.fullmatch(_NAMED_TREE, first):
        raise unreadable("a Newick tree after a name or a comment. Remove those")
    if "_id" in first and _is_gtfs([name.strip('" ') for name in first.split(",")], options):
        raise unreadable(GTFS)


def _is_gtfs(names: list[str], options: Options) -> bool:
    """A table that was made from a feed may have gained ends, or been cut down to two sides."""
    if not any(set(table.split()) <= set(names) for table in _GTFS_TABLES):
        return False
    from diameter_cli.io.tables.names import LIKELY, named_pairs, words

    has_ends = any(pair.certainty <= LIKELY for pair in named_pairs(names))
    follows = any({"next", "prev", "previous", "to"} & set(words(name)) for name in names)
    sides = options.project and "stop_id" in names[:2] and all(n.endswith("_id") for n in names[:2])
    return not (has_ends or follows or sides)


def _refuse_binary(opening: str, suffix: str, options: Options) -> None:
    controls = re.findall("[\x01-\x08\x0e-\x19]", opening.replace(options.delimiter or " ", ""))
    if "\0" in opening or len(controls) > 4 + len(opening) // 32:
        hints = {
            ".graph": "If it is a WebGraph, its .properties file must lie beside it",
            ".csr": "If `diameter convert` wrote it, it is damaged: convert the graph again",
        }
        advice = hints.get(suffix, "If it is text, name its encoding with --encoding")
        raise InputError(f"this is binary data in no format that is known here. {advice}")
