"""A text file: its first lines for Python to study, and the rest in chunks for the threads."""

import re
import threading
from collections import deque
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from diameter_cli.io.streams.encoding import as_utf8, decode
from diameter_cli.io.streams.fields import Chunk, Fault, OpenQuote, shown
from diameter_cli.io.streams.source import Source
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.lazy import lazy
from diameter_cli.kernels.runtime.threads import Pool

Parsed = TypeVar("Parsed")
_Parts = list[bytes | memoryview]  # of a chunk, which the thread that parses it joins

MAX_LINE = 2**28  # bytes; a vertex of an adjacency list with 25 million neighbours fits
MAX_QUOTED = 2**24  # bytes of a row with quoted line breaks, which is split again with each chunk
SAMPLE_ROWS = 100
SMALL = 2**17  # bytes that are parsed before another thread has woken
_SPARE = 2  # chunks beyond one a thread, so that none runs dry while the reader parses
_FIRST_LOOK, _LAST_LOOK = 2**13, 2**25  # bytes in which to find that many rows
_MOST_LINES = 2**17
_SHOWN = 2**16  # bytes of a line that the sample keeps
_COMMENT = re.compile(rb"\s*([#%]|c\s|c?$)")


class Text:
    """`lines` is a sample that goes well past the opening comments. If `whole`, it is all."""

    def __init__(self, source: Source, encoding: str | None) -> None:
        self.source = as_utf8(source, encoding)
        self.line = 1  # the number of the next line
        self.unended = False  # whether the last line, once it is reached, has no line end
        size = _FIRST_LOOK
        while True:
            head = self.source.peek(size)
            lines, rows = head.splitlines(keepends=True), 0
            ended = len(head) < size
            if not ended and (len(lines) > 1 or size < _SHOWN):
                lines.pop()  # it may go on
            kept = 0
            while kept < min(len(lines), _MOST_LINES) and rows < SAMPLE_ROWS:
                rows += not _COMMENT.match(lines[kept])
                kept += 1
            if ended or kept < len(lines) or size >= _LAST_LOOK or (size > _SHOWN and rows > 2):
                break
            size *= 4
        del lines[kept:]
        self.raw_lines = lines
        self.lines = [decode(line[:_SHOWN]).rstrip("\r\n") for line in lines]
        sizes = [0, *map(len, lines)]
        self.whole = ended and sum(sizes) == len(head) and max(sizes) <= _SHOWN

    def content(self, comments: str | tuple[str, ...] = ("#", "%")) -> Iterator[tuple[int, str]]:
        """The number and the trimmed text of each sampled line that is not blank or a comment."""
        for number, line in enumerate(self.lines, 1):
            if (line := line.strip()) and not line.startswith(comments):
                yield number, line

    @lazy
    def opening(self) -> str:
        """The sample as one text."""
        return "\n".join(self.lines).strip()

    @lazy
    def rows(self) -> str:
        """The same without its comments and blank lines."""
        return "\n".join(line for _, line in self.content())

    def disguised(self, start: int, stop: int) -> list[tuple[int, str]]:
        """The comments from line `start` up to `stop` that open as a label such as #tag would."""
        lines = enumerate(map(str.strip, self.lines[start - 1 : stop - 1]), start)
        return [(number, line) for number, line in lines if re.match(r"[#%]\w", line)]

    def cite(self, line: int) -> str:
        """A sampled line as the subject of a note."""
        return f"Line {line}, {shown(self.lines[line - 1])},"

    def skip_past(self, line: int) -> None:
        """Leave the sampled lines up to this one out of the scan."""
        self.source.read(sum(map(len, self.raw_lines[self.line - 1 : line])))
        self.line = max(self.line, line + 1)

    def scan(
        self, parse: Callable[[Chunk], Parsed], commit: Callable[[Parsed], None], pool: Pool
    ) -> None:
        """`parse` each chunk on any thread, then `commit` the results one at a time, in order."""
        small = len(self.source.peek(SMALL)) < SMALL
        scan = _Scan(self, parse, commit)
        scan.run(pool, 1 if small else pool.size)
        if scan.unfinished:
            raise InputError("a quote opens here and never closes", line=self.line)

    def chunks(self) -> Iterator[Chunk]:
        """The text that is left, cut at line ends."""
        return (Chunk(*parts) for parts in self.cuts())

    def cuts(self) -> Iterator[_Parts]:
        """The parts of each of those chunks."""
        parts: _Parts = []
        size = 0
        for piece in self.source:
            # A return at the very end may be the first half of a line end.
            cut = piece.rfind(b"\n") + 1 or piece.rfind(b"\r", 0, -1) + 1
            if cut:
                yield [*parts, memoryview(piece)[:cut]]
                parts, size = [], 0
            parts.append(piece[cut:])
            if (size := size + len(piece) - cut) > MAX_LINE:
                raise InputError(f"a line is longer than {MAX_LINE >> 20} MiB, the most allowed")
        if size:
            self.unended = parts[-1][-1:] != b"\r"
            yield [*parts, b"\n"]


class _Scan(Generic[Parsed]):
    """The calling thread reads ahead. Any thread parses, and commits whatever has its turn.

    Reading, with its inflating, is the stage that cannot be shared. So the reader parses only when
    it is far enough ahead, and no thread waits for its turn to commit.
    """

    def __init__(
        self, text: Text, parse: Callable[[Chunk], Parsed], commit: Callable[[Parsed], None]
    ) -> None:
        self.text, self.parse, self.commit = text, parse, commit
        self.unfinished = b""  # a row whose quoted field goes on in the next chunk
        self._damage: InputError | None = None  # what ended the reading early
        self._change = threading.Condition()  # guards what follows
        self._unparsed: deque[tuple[int, _Parts]] = deque()
        self._parsed: dict[int, tuple[Chunk, Parsed | Fault]] = {}
        self._read = self._committed = 0  # chunks
        self._ended = self._failed = False

    def run(self, pool: Pool, threads: int) -> None:
        def work(thread: int) -> None:
            try:
                if thread == 0:
                    self._read_all(ahead=threads + _SPARE if threads > 1 else 0)
                self._parse_until(lambda: self._ended and not self._unparsed)
            except BaseException:
                with self._change:
                    self._failed = True
                    self._change.notify_all()
                raise

        pool.map(work, range(threads))
        if self._damage:
            raise self._damage

    def _read_all(self, ahead: int) -> None:
        cuts = self.text.cuts()
        while not (self._ended or self._failed):
            try:
                parts = next(cuts, None)
            except InputError as error:  # it is raised only if no earlier line has a fault
                parts, self._damage = None, error
            with self._change:
                if parts:
                    self._unparsed.append((self._read, parts))
                    self._read += 1
                self._ended = not parts
                self._change.notify_all()
            self._parse_until(lambda: self._read - self._committed <= ahead)

    def _parse_until(self, enough: Callable[[], bool]) -> None:
        while True:
            with self._change:
                self._change.wait_for(lambda: self._failed or enough() or self._unparsed)
                if self._failed or enough():
                    return
                turn, parts = self._unparsed.popleft()
            chunk = Chunk(*parts)
            chunk.count_lines()
            self._hand_in(turn, chunk, self._attempt(chunk))

    def _hand_in(self, turn: int, chunk: Chunk, outcome: Parsed | Fault) -> None:
        """Leave a parsed chunk for its turn or, if that has come, commit it and all that follow."""
        with self._change:
            self._parsed[turn] = chunk, outcome
            ready = self._parsed.pop(self._committed, None)
        while ready:
            self._settle(*ready)
            with self._change:
                self._committed += 1
                self._change.notify_all()
                ready = self._parsed.pop(self._committed, None)

    def _attempt(self, chunk: Chunk) -> Parsed | Fault:
        try:
            return self.parse(chunk)
        except Fault as fault:  # it waits for its turn, when its line is known
            return fault

    def _settle(self, chunk: Chunk, outcome: Parsed | Fault) -> None:
        if self.unfinished:
            chunk, self.unfinished = Chunk(self.unfinished, chunk.part(0, chunk.size)), b""
            chunk.count_lines()
            outcome = self._attempt(chunk)
        if isinstance(outcome, OpenQuote) and chunk.size - outcome.at >= MAX_QUOTED:
            outcome = Fault(
                f"a quoted field runs on for over {MAX_QUOTED >> 20} MiB, the most allowed. "
                "Close its quote, or shorten it",
                outcome.at,
            )
        elif isinstance(outcome, OpenQuote):
            self.unfinished = chunk.part(outcome.at, chunk.size)
            chunk = Chunk(chunk.part(0, outcome.at))
            chunk.count_lines()
            outcome = self._attempt(chunk)
        try:
            if isinstance(outcome, Fault):
                raise outcome
            self.commit(outcome)
        except Fault as fault:
            line = self.text.line + chunk.part(0, fault.at).count(b"\n")
            raise InputError(fault.cause, line=line) from None
        self.text.line += chunk.lines
