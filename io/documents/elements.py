"""XML as a stream of elements. No entity is ever expanded, and nothing is fetched."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias
from xml.parsers import expat

from diameter_cli.io.documents.declarations import MAX_NESTING
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError

MAX_TAG = 2**25  # bytes; expat scans an unfinished tag again with each piece
_KEPT_TEXT = 2**12  # characters of an element's text: enough for a name, not for a picture


class Element(NamedTuple):
    name: str  # without a namespace prefix
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    values: dict[str, str]  # for the reader, to gather what its children say
    text: list[str]

    def within(self, name: str) -> "Element | None":
        """The parent, if it has this name."""
        return self.parent if self.parent and self.parent.name == name else None


Handlers: TypeAlias = Mapping[str, Callable[[Element], None]]  # by the name of an element


def walk(text: Text, root: str, closed: Handlers, opened: Handlers | None = None) -> None:
    """Call `opened[name]` at the start of each element, and `closed[name]` at its end."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    path: list[Element] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        name, line = name.rpartition(":")[2], parser.CurrentLineNumber
        if not path and name != root:
            raise InputError(
                f"this is XML, but its root is {shown(name)}, not <{root}>. "
                "GraphML and GEXF are the XML formats that can be read",
                line=line,
            )
        if len(path) == MAX_NESTING:
            raise InputError(f"elements are nested over {MAX_NESTING} deep", line=line)
        path.append(Element(name, attributes, line, path[-1] if path else None, {}, []))
        if opened and name in opened:
            opened[name](path[-1])

    def end(_: str) -> None:
        element = path.pop()
        if element.name in closed:
            closed[element.name](element)

    def characters(data: str) -> None:
        kept = path[-1].text
        if len(kept) < 4:
            kept.append(data[:_KEPT_TEXT])

    def entity(name: str, *_: object) -> None:
        raise InputError(
            f"the XML entity {shown(name)} is not expanded, for safety. Write out its text",
            line=parser.CurrentLineNumber,
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    fed, advice = 0, "Mend it, or name its encoding with --encoding"
    try:
        for piece in text.source:
            parser.Parse(piece)
            fed += len(piece)
            if fed - parser.CurrentByteIndex > MAX_TAG:
                cause = f"a tag is longer than {MAX_TAG >> 20} MiB, the most allowed"
                raise InputError(cause, line=parser.CurrentLineNumber)
        advice = "The file is cut short"
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = f"the XML is broken: {expat.ErrorString(error.code)}. {advice}"
        raise InputError(cause, line=error.lineno) from None


def choice(element: Element, attribute: str, meanings: dict[str, bool]) -> bool | None:
    """What an attribute means, or None if the element lacks it."""
    if (value := element.attributes.get(attribute)) is None:
        return None
    if (meaning := meanings.get(value.strip().lower())) is None:
        cause = f"{attribute} must be one of {', '.join(meanings)}, not {shown(value)}"
        raise InputError(cause, line=element.line)
    return meaning
