"""What the names of a table's columns say about them."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

# How far two names alone show their columns to be the ends.
SURE, LIKELY, POSSIBLE = range(3)

_MOST_NAMES = 1000
_NOUN = "(?P<noun>(node|vertex|n|v)?(id|label|name|index)?)"
# The sure names of two ends, in order of preference. Each is matched whole, after `plain`.
_ENDS = [
    (f"(source|src){_NOUN}", f"(target|tgt|trg|dst|dest|destination|sink){_NOUN}"),
    (f"from{_NOUN}", f"to{_NOUN}"),
    (f"(origin|orig){_NOUN}", f"(destination|dest){_NOUN}"),
    ("(node|vertex|id|nodeid)(1|a)", "(node|vertex|id|nodeid)(2|b)"),
    ("start(node|vertex|id|nodeid)", "end(node|vertex|id|nodeid)"),
]
# Words that tell a source from a target in names that are otherwise the same. Roles are telling
# by themselves, and ordinals are not.
_ROLES = (
    "source,src,origin,orig,from,regulator,tf:target,tgt,trg,dst,dest,destination,sink,to "
    "u:v head:tail parent:child subject,subj:object,obj sender:receiver,recipient citing:cited "
    "follower:followee,followed,following caller:callee bait:prey ego:alter ligand:receptor "
    "predecessor:successor upstream:downstream predator,consumer:prey,resource init:term "
    "winner:loser exporter:importer origen,origem,origine:destino,destinazione,destination "
    "von:nach quelle:ziel"
)
_ORDINALS = "1:2 0:1 a:b i:j x:y h:t s:o first:second one:two left:right start,begin:end pre:post"
_ORDINALS += " home:away f:t"
_PLACES = {"start", "end", "from", "to", "source", "target", "src", "dst", "origin", "dest"}
_SERIES = {"1": "03", "0": "2", "a": "c", "i": "k", "x": "z"}  # whose presence makes it no pair
_THINGS = (
    "node|vertex|id|name|entity|item|gene|protein|interactor|symbol|drug|user|person|people|actor|"
    "author|character|hero|member|player|team|station|stop|city|airport|country|page|word|neuron|"
    "customer|employee|student"
)
_MEASURES = (
    "time|timestamp|date|datetime|year|month|day|hour|age|lat|latitude|lon|lng|long|longitude|x|y|"
    "z|coord|pos|position|offset|weight|score|rating|value|val|count|size|length|distance|dist|"
    "cost|degree|type|types|kind|class|category|group|gender|sex|color|colour|organism|taxid|role|"
    "feature|feat|attr|attribute|col|column|field|var|unnamed|level|synonyms|aliases|"
    "delay|duration|latency|amount|price|quantity|capacity|frequency"
)
_RELATION = "(relation|relationship|rel|predicate|interaction)(type|name|id)?|(edge|link)type"
_COMMON = (
    f"({_THINGS}|{_MEASURES}|{_RELATION}|label|friend|neighbou?r|partner|affiliation|movie|film|"
    "start|end|source|target|paper|product|package|dependency|company|disease|desde|hasta)s?"
)
# Things that are joined to things of another kind, and words by which a column points to a vertex.
_KINDS = (
    f"(?!(id|name|symbol)$)({_THINGS}|worker|machine|switch|host|router|server|device|job|task|"
    "teacher|course|patient|disease|doctor|buyer|seller|product|movie|film|paper|package|company)"
)
_BACKWARD = "prev|previous|predecessor"
_POINTERS = (
    f"{_BACKWARD}|next|successor|parent|manager|boss|supervisor|reports|neighbou?r|adjacent|"
    "connect(s|ed)|depends|dependency|deps?|requires|imports|includes|references|downstream"
)
_KNOWN = (
    f"({_COMMON}|{_POINTERS}|from|to|src|dst|origin|destination|child|calls|cites|follows|links|"
    "dependencies|isa)(on|to|with|id|name|code)?"
)
_GRAPH = "graph(name|label)?|molecule|gid|(graph|network|mol(ecule)?|tree|instance)(idx?|index|no)"
_INDEX = r"|unnamed\d+|index|indexlevel\d+|edgeid|rowid"
_SERIAL = "(edge|link|row|e)(id|no|number|index)"  # or else a road link, or an employee
_FILLER = "of|to|and|is|are|the|with|edges|arcs|links|pairs|format|columns|fields|list"
_MOMENT = "year|month|day|date|datetime|timestamp"
_KEY = "id|(node|vertex)(id|name|label)?|name|label|key"
_COORDINATE = "lat(itude)?|lon(g|gitude)?|lng|x|y"
_CAPTION = f"(full|node|display)?(name|label|title)|{_COORDINATE}"
_GROUPING = "id|type|kind|class|category|group|community"
_TRAIT = "description|gender|sex|age|colou?r|size"


class Pair(NamedTuple):
    ends: tuple[int, int]
    certainty: int
    stem: tuple[str, ...] = ()  # the words that both names have
    roles: bool = True


def plain(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def words(name: str) -> list[str]:
    """The parts of geneA, Gene_1 or "From Station", in lower case."""
    if not name:  # a table with no header is spared the compiling of these patterns
        return []
    if glued := re.fullmatch(rf"({_THINGS})([ab])|(from|to)({_THINGS})", plain(name)):
        return [*filter(None, glued.groups())]
    parts = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_A-Za-z]+", name)
    return [part.lower() for part in parts]


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that have the usual names of a source and a target."""
    return next((pair.ends for pair in _sure_pairs(names)), None)


def named_pairs(names: Sequence[str]) -> list[Pair]:
    """All the columns that are named like two ends, the surest first."""
    marked = _marked_pairs(names) if _has_letters(names) else ()
    return _sure_pairs(names) + sorted(marked, key=lambda pair: (pair.certainty, pair.ends))


def _has_letters(names: Sequence[str]) -> bool:
    return any(map(str.isalpha, "".join(names[:_MOST_NAMES])))


def _sure_pairs(names: Sequence[str]) -> list[Pair]:
    """source_id goes with target_id rather than with target."""
    if not _has_letters(names):
        return []
    # Neo4j writes _start and _end, or :START_ID(Person) and :END_ID(Movie).
    keys = [plain(re.sub(r"^_(start|end)$|.*:(START|END)_ID.*", r"\1\2id", n[:200])) for n in names]
    # In a longer row these may be anything: V1 and V2 are R's names for any columns.
    if keys[:2] == ["v1", "v2"] and len(keys) <= 3:
        return [Pair((0, 1), SURE)]
    pairs = []
    for patterns in _ENDS:
        sources, targets = (
            {
                place: found.groupdict()
                for place, key in enumerate(keys[:_MOST_NAMES])
                if (found := re.fullmatch(pattern, key))
            }
            for pattern in patterns
        )
        pairs += [(sources[s] != targets[t], (s, t)) for s in sources for t in targets]
    return [Pair(ends, SURE) for _, ends in sorted(pairs, key=lambda found: found[0])]


def _opposites(table: str) -> Iterator[tuple[str, str]]:
    for entry in table.split():
        firsts, seconds = (side.split(",") for side in entry.split(":"))
        yield from ((first, second) for first in firsts for second in seconds)


def _marked_pairs(names: Sequence[str]) -> Iterator[Pair]:
    """Names that differ in one word, as station_from and station_to do."""
    marked: dict[tuple[str, ...], dict[str, int]] = {}  # by stem and mark
    for place, name in enumerate(names[:_MOST_NAMES]):
        parts = words(name[:100])
        for at, mark in enumerate(parts):
            marked.setdefault((*parts[:at], *parts[at + 1 :]), {}).setdefault(mark, place)
    for stem, places in marked.items():
        if len(places) < 2 or any(re.fullmatch(_MEASURES, word) for word in stem):
            continue
        thing = any(re.fullmatch(f"({_THINGS})s?", word) for word in stem)
        for table in (_ROLES, _ORDINALS):
            for first, second in _opposites(table):
                ends = places.get(first, -1), places.get(second, -1)
                if min(ends) < 0 or ends[0] == ends[1] or places.keys() & _SERIES.get(first, ""):
                    continue
                # A triple runs from head to tail, and an arc that lists its tail first from that.
                ends = (ends[1], ends[0]) if first == "head" and ends[0] == ends[1] + 1 else ends
                roles = table is _ROLES
                if first == "x" and (not stem or _PLACES.intersection(stem)):  # a point
                    continue
                likely = thing or (roles and not stem)
                yield Pair(ends, LIKELY if likely else POSSIBLE, stem, roles)


def heads_labels(names: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row that is named like two ends is a header, and not an edge such as `p1 p2`."""

    def shape(label: str) -> list[tuple[bool, bool]]:
        return [(word.isdigit(), len(word) == 1 and word.isalpha()) for word in words(label)]

    for pair in named_pairs(names):
        labels = {cell for row in below for end in pair.ends for cell in row[end : end + 1]}
        own = [names[end] for end in pair.ends]
        if labels.intersection(own) or not (pair.roles or pair.stem):
            continue
        if pair.certainty == LIKELY:
            alike = any(set(pair.stem) <= set(words(label)) for label in labels)
        else:
            alike = shape(own[0]) in map(shape, labels)
        if pair.roles or not alike:
            return True
    return False


def heads_columns(names: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row has words that columns are often called, and the rows below do not."""
    if [*map(plain, names)] in (["h", "r", "t"], ["s", "p", "o"]):
        return not set(names) & {cell for row in below for cell in row}
    own = [set(words(name)) for name in names[:3]]
    if any(own[0].union(own[1]).intersection(words(cell)) for row in below for cell in row[:3]):
        return False
    if 2 * sum(bool(re.fullmatch(_COMMON, plain(row[0]))) for row in below) > len(below):
        return False
    usual = [any(re.fullmatch(_COMMON, word) for word in each if word[1:]) for each in own]
    return (usual[0] and is_key(names[0])) or sum(usual) > 1


def _spelled(pattern: str) -> Callable[[str], bool]:
    """A test of a whole name."""
    return lambda name: bool(re.fullmatch(pattern, plain(name)))


def _worded(pattern: str, start: int = 0) -> Callable[[str], bool]:
    """A test of each of its words, from word `start` on."""
    return lambda name: any(re.fullmatch(pattern, word) for word in words(name)[start:])


is_index, is_serial, is_filler = _spelled(_INDEX), _spelled(_SERIAL), _spelled(_FILLER)
is_thing = _spelled(f"({_THINGS})(id|name)?")  # a usual name for vertices: `user`, but not `type`
is_key = _spelled(_KEY)  # with which a table of vertices might open
is_known, is_relation, is_graph = _spelled(_KNOWN), _spelled(_RELATION), _spelled(_GRAPH)
is_grouping, is_port = _spelled(_GROUPING), _worded("port|interface|slot|pin")
is_moment, is_coordinate = _worded(_MOMENT), _worded(_COORDINATE)
is_pointer, points_back = _worded(_POINTERS), _worded(_BACKWARD)
is_stamp = _worded(f"{_MOMENT}|ts|unixtime|epoch|season|founded|born")
is_amount = _worded("weights?|value|length|dist(ance)?|cost|w|bytes|size|latency|duration|amount")
is_personal = _spelled("(first|last|given|family|middle|sur)name")
is_measure, is_identifier = _worded(_MEASURES, -1), _worded("id|key|osmid", -1)


def is_series(names: Sequence[str]) -> bool:
    """Whether three or more differ only in a number."""
    return len(names) > 2 and len({re.sub(r"\d+$", "", name) for name in names}) == 1


def are_twins(name: str, longer: str) -> bool:
    """Whether the second has the words of the first and more, as `next_stop` has of `stop`."""
    return {*words(name)} < {*words(longer)}


def are_two_kinds(first: str, second: str) -> bool:
    """Whether they name different things, as `user` and `item_id` do."""
    kinds = {word for name in (first, second) for word in words(name)[:1]}
    named = not (is_measure(first) or is_measure(second))
    return named and len(kinds) == 2 and all(re.fullmatch(_KINDS, kind) for kind in kinds)


def describes_vertices(key: str, other: str) -> bool:
    """Whether these name a vertex and something about it, as Id and Label do."""
    traits = f"{_CAPTION}|{_GROUPING}|{_TRAIT}" if is_key(key) else _CAPTION
    return (is_key(key) or is_identifier(key)) and _spelled(traits)(other)
