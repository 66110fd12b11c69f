"""The tokens of Graphviz's DOT language, with one of lookahead.

A large file is mostly statements such as `a -> b [weight=2]`. For speed, each is one token.
"""

import re
from collections.abc import Iterator

from diameter_cli.io.streams.encoding import decode
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.text import Text
from diameter_cli.kernels.errors import InputError

MAX_TOKEN = 2**22  # characters of a string or a comment, which is scanned again with each chunk

# The kinds of token. That of a keyword, an edge operator or a mark is its own text.
BARE, QUOTED, PLAIN_EDGE, END = "bare", "quoted", "plain edge", "end"

GAP = r"(?:[ \t\r\n\f\ufeff]++|(?://|\#)[^\n]*+|/\*(?s:.*?)\*/)*+"
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_LETTER = r"[^\0-@\[-^`{-\x7f]"  # any character beyond ASCII is one
_LETTER_OR_DIGIT = r"[^\0-/:-@\[-^`{-\x7f]"
_BARE = rf"{_LETTER}{_LETTER_OR_DIGIT}*+|-?(?:[0-9]++(?:\.[0-9]*+)?+|\.[0-9]++)"
_TOKEN = re.compile(
    rf"""{GAP}(?:
        (?P<bare>{_BARE})
      | (?P<mark>->|--|[][{{}};,=:+])
      | (?P<quoted>"(?:[^"\\]++|\\.)*+")
      | (?P<html><)
      | (?P<open>"|/\*|\Z)
      | (?P<stray>.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_ID = rf'(?:"[^"\\\n]*+"|(?!(?i:{"|".join(_KEYWORDS)})\b)(?>{_BARE})(?![.\w]|-[.\d]))'
_PAIR = re.compile(rf"({_ID})\ *+=\ *+({_ID})[,;]?\ *+", re.ASCII)
_PLAIN_EDGE = re.compile(
    rf"""\s*+({_ID})\ *+(->|--)\ *+({_ID})[\ \t]*+(?:\[\ *+((?:{_ID}\ *+=\ *+{_ID}[,;]?\ *+)*+)\])?+
    (?:\ *+;|(?=\s++["\w}}]))""",
    re.VERBOSE | re.ASCII,
)
_BEFORE_STATEMENTS = {"{", "}", ";", "]", BARE, QUOTED}
_ESCAPE = re.compile(r'\\(?:(")|\r?\n)|(\\\\)')  # a pair of backslashes stays as it is
_ANGLE = re.compile("[<>]")


class Tokens:
    """`kind`, `text` and `line` are those of the next token."""

    def __init__(self, text: Text) -> None:
        self.split: tuple[str, int] | None = None  # the first word that is two names, and its line
        self.edge: tuple[str, ...] = ()  # of a PLAIN_EDGE: source, operator, target, attributes
        self.kind = END
        self._tokens = self._scan(text)
        self.kind, self.text, self.line = next(self._tokens)

    def take(self) -> str:
        text = self.text
        self.kind, self.text, self.line = next(self._tokens)
        return text

    def skip(self, kind: str) -> bool:
        """Take the token, if it is of this kind."""
        if self.kind != kind:
            return False
        self.take()
        return True

    def expect(self, kind: str) -> None:
        if not self.skip(kind):
            raise self.unexpected(f"`{kind}`")

    @property
    def at_name(self) -> bool:
        return self.kind in (BARE, QUOTED)

    def name(self) -> str:
        """Take an id. Quoted strings may be joined by `+`."""
        if self.kind == BARE:
            return self.take()
        parts: list[str] = []
        while not parts or self.skip("+"):
            if self.kind != QUOTED:
                raise self.unexpected("a name")
            parts.append(self.take())
        return "".join(parts)

    def unexpected(self, wanted: str) -> InputError:
        if self.kind == END:
            cause = f"the file ends where {wanted} should be. It is cut short"
        else:
            cause = f"{wanted} should be here, not {shown(self.text)}. If that is a name, quote it"
        return InputError(cause, line=self.line)

    def _scan(self, text: Text) -> Iterator[tuple[str, str, int]]:
        rest, line = "", 1
        for chunk in text.chunks():
            chunk.count_lines()
            content = rest + decode(chunk.part(0, chunk.size))
            counted = at = 0
            last_bare = -1  # where that token ended
            while token := _TOKEN.match(content, at):
                kind = token.lastgroup or ""
                start, at = token.span(kind)
                word = token[kind]
                line += content.count("\n", counted, start)
                counted = start
                fresh = start != last_bare and self.kind in _BEFORE_STATEMENTS
                if fresh and (edge := _PLAIN_EDGE.match(content, start)):
                    while edge:
                        start, at, self.edge = edge.start(1), edge.end(), edge.groups("")
                        line += content.count("\n", counted, start)
                        counted = start
                        yield PLAIN_EDGE, edge[1], line
                        edge = _PLAIN_EDGE.match(content, at)
                elif kind == BARE:
                    if start == last_bare and not self.split:
                        self.split = content[max(start - 40, 0) : at].split()[-1], line
                    last_bare = at
                    yield word.lower() if word.lower() in _KEYWORDS else BARE, word, line
                elif kind == "mark":
                    yield word, word, line
                elif kind == QUOTED:
                    word = word[1:-1]
                    yield QUOTED, _ESCAPE.sub(r"\1\2", word) if "\\" in word else word, line
                elif kind == "html" and (at := _html_end(content, start)):
                    yield QUOTED, content[start + 1 : at - 1], line
                elif kind == "stray":
                    cause = f"{word!r} cannot stand here. Put a name that has it in double quotes"
                    raise InputError(cause, line=line)
                else:
                    break
            if len(rest := content[counted:]) > MAX_TOKEN:
                cause = f"a string or comment runs on for over {MAX_TOKEN >> 20} Mi characters"
                raise InputError(cause, line=line)
        if rest:
            raise InputError("a string or comment opens here and never closes", line=line)
        while True:
            yield END, "", max(line - 1, 1)


def plain_attributes(text: str) -> Iterator[tuple[str, str]]:
    """The keys and values in the attributes of a PLAIN_EDGE."""
    return ((key.strip('"'), value.strip('"')) for key, value in _PAIR.findall(text))


def _html_end(content: str, start: int) -> int:
    """The place after the `>` that matches the `<` at `start`, or 0."""
    depth = 0
    for angle in _ANGLE.finditer(content, start):
        if not (depth := depth + (1 if angle[0] == "<" else -1)):
            return angle.end()
    return 0
