"""What a sheet's XML says and calamine does not: formulas with no value, and merged cells in ODS.

A program that writes a workbook does not work out its formulas. It leaves their values out or, as
XlsxWriter does, makes them all 0 and asks that they be worked out when the file is opened.
"""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from xml.parsers import expat

from diameter_cli.kernels.errors import InputError

_PIECE = 2**20
_MOST_MERGED, _MOST_NESTED = 2**20, 256
_TOTAL = r"(?i)(\w+:)?=?(SUM|SUBTOTAL|COUNTA?|AVERAGE|MEDIAN|MAX|MIN)\([^()]*:"
_DAMAGE = (
    expat.ExpatError,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    ValueError,
    OSError,
    RuntimeError,
)


@dataclass
class Markup:
    """Rows and columns count from 0."""

    unsaved: dict[int, int] = field(default_factory=dict)  # by column, the first such row
    merged: list[tuple[int, ...]] = field(default_factory=list)  # top, left, bottom and right

    def formula(self, row: int, column: int, text: str) -> None:
        """Take note of one with no value. A total is no part of a graph, and is not missed."""
        if not re.match(_TOTAL, text):
            self.unsaved.setdefault(column, row)


def markup_of(path: Path, sheet: str) -> Markup:
    """The binary kinds of workbook have none to read, and are written with their values."""
    if path.suffix not in (".xlsx", ".ods"):
        return Markup()
    try:
        with zipfile.ZipFile(path) as book:
            return (_of_excel if path.suffix == ".xlsx" else _of_open_document)(book, sheet)
    except _DAMAGE:  # which is for calamine to judge, as it reads the same members
        return Markup()


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _column_number(name: str) -> int:
    return sum((ord(letter) - ord("@")) * 26**i for i, letter in enumerate(name[::-1])) - 1


def _of_excel(book: zipfile.ZipFile, sheet: str) -> Markup:
    tags = [(name, said) for name, said, _ in _elements(book, "xl/workbook.xml")]
    link = next(
        (said["id"] for name, said in tags if (name, said.get("name")) == ("sheet", sheet)), ""
    )
    links = {said.get("Id"): said for _, said, _ in _elements(book, "xl/_rels/workbook.xml.rels")}
    target = links[link]["Target"].lstrip("/").removeprefix("xl/")
    members = {name.lower().replace("\\", "/"): name for name in book.namelist()}
    member = members[posixpath.normpath(f"xl/{target}").lower()]
    absent, zeros = Markup(), Markup()
    if not _mentions(book, member, rb"[<:]f[\s>/]"):
        return absent
    stale = any(said.get("fullCalcOnLoad") in ("1", "true") for _, said in tags)
    row, column, formula, value = 0, -1, None, None
    shared: dict[str | None, str] = {}  # a formula that was filled in is written once
    for name, said, text in _elements(book, member):
        if name == "f":
            formula = shared.setdefault(said["si"], text) if "si" in said else text
        elif name in ("v", "is"):
            value = text if name == "v" else name
        elif name == "c":
            place = re.fullmatch(r"([A-Z]{1,3})(\d+)", said.get("r", ""))
            row = int(place[2]) - 1 if place else row
            column = _column_number(place[1]) if place else column + 1
            if formula is not None:
                stale &= value in ("0", "", None)
                if value == "0":
                    zeros.formula(row, column, formula)
                elif value is None or not (value or said.get("t") == "str"):
                    absent.formula(row, column, formula)
            formula = value = None
        elif name == "row":
            row, column = int(said.get("r", row + 1)), -1
    return Markup(zeros.unsaved | absent.unsaved) if stale else absent


def _of_open_document(book: zipfile.ZipFile, sheet: str) -> Markup:
    markup, row, column, has_text = Markup(), 0, 0, False
    if not _mentions(book, "content.xml", rb":formula=|rows-spanned="):
        return markup
    for name, said, _ in _elements(book, "content.xml"):
        if name == "p":
            has_text = True
        elif name in ("table-cell", "covered-table-cell"):
            if "formula" in said and not (has_text or "value-type" in said):
                markup.formula(row, column, said["formula"])
            down, across = (
                int(said.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns")
            )
            if down or across:
                markup.merged.append((row, column, row + down, column + across))
            if len(markup.merged) > _MOST_MERGED:
                raise InputError(f"it has over {_MOST_MERGED:,} merged cells. Unmerge them")
            column, has_text = column + int(said.get("number-columns-repeated", 1)), False
        elif name == "table-row":
            row, column = row + int(said.get("number-rows-repeated", 1)), 0
        elif name == "table":
            if said.get("name") == sheet:
                break
            markup, row = Markup(), 0
    return markup


def _mentions(book: zipfile.ZipFile, member: str, pattern: bytes) -> bool:
    """Most sheets have nothing to find, and this is far quicker than to parse them."""
    with book.open(member) as file:
        tail = b""
        for piece in iter(partial(file.read, _PIECE), b""):
            if re.search(pattern, tail + piece):
                return True
            tail = piece[-len(pattern) :]
    return False


def _elements(book: zipfile.ZipFile, member: str) -> Iterator[tuple[str, dict[str, str], str]]:
    """Each as it ends: its name and attributes, without their prefixes, and how its text opens."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    opened: list[dict[str, str]] = []
    ended: list[tuple[str, dict[str, str], str]] = []
    text = ""

    def start(_: str, attributes: dict[str, str]) -> None:
        nonlocal text
        opened.append({key.rpartition(":")[2]: value for key, value in attributes.items()})
        text = ""
        if len(opened) > _MOST_NESTED:
            raise InputError(
                f"the workbook's XML is nested over {_MOST_NESTED} deep. Save it again"
            )

    def characters(data: str) -> None:
        nonlocal text
        text = text or data[:100]

    def end(name: str) -> None:
        ended.append((name.rpartition(":")[2], opened.pop(), text))

    def entity(*_: object) -> None:
        raise ValueError("it declares an XML entity")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = characters, entity
    with book.open(member) as file:
        for piece in iter(partial(file.read, _PIECE), b""):
            parser.Parse(piece)
            yield from ended
            ended.clear()
