"""The sheets of an Excel or OpenDocument workbook, as tab-separated text."""

import json
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from diameter_cli.io import memory
from diameter_cli.io.streams import sheet_export
from diameter_cli.io.streams.sheet_markup import Markup, markup_of
from diameter_cli.io.streams.source import Source
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.extras import require

MAX_MEMORY = 2**30  # for a sheet, at 32 to 100 bytes a cell
MAX_UNPACKED = 2**30
ALL_ROWS = 2**31

_SUFFIXES = {"xl/workbook.xml": ".xlsx", "xl/workbook.bin": ".xlsb", "content.xml": ".ods"}
_AS_CSV = "Save the edges as CSV"
_PIECE = 2**20


class Workbook:
    """`sheets` is the name of each, and whether it is visible."""

    def __init__(self, process: "subprocess.Popen[bytes]", log: Path, cap: int, path: Path) -> None:
        assert process.stdin and process.stdout
        self._process, self._requests, self._output = process, process.stdin, process.stdout
        self._log, self._cap, self._path = log, cap, path
        self.kind = "OpenDocument" if path.suffix == ".ods" else "Excel"
        self.left = 0  # the column at which the last text starts, from 0
        if not (listing := self._output.readline()):
            raise self._failure()
        self.sheets: list[tuple[str, bool]] = json.loads(listing)

    def markup(self, sheet: int) -> Markup:
        return markup_of(self._path, self.sheets[sheet][0])

    def text(
        self, sheet: int, rows: int = ALL_ROWS, markup: Markup | None = None
    ) -> Iterator[bytes]:
        """The first rows of a sheet. They must be taken in full before any others.

        Given its `markup`, merged cells are filled in, and a label may hold a #.
        """
        with suppress(BrokenPipeError):
            request = json.dumps([sheet, rows, markup and markup.merged])
            self._requests.write(f"{request}\n".encode())
            self._requests.flush()
        lines: list[bytes] = []
        size = 0
        while not (line := self._output.readline()).startswith(b"\0"):
            if not line:
                raise self._failure()
            lines.append(line)
            if (size := size + len(line)) >= _PIECE:
                yield b"".join(lines)
                lines, size = [], 0
        self.left = int(line[1:])
        if lines:
            yield b"".join(lines)

    def _failure(self) -> InputError:
        code = self._process.wait()
        said = self._log.read_text(errors="replace").strip()
        if code == sheet_export.REFUSED and "password" in said:
            return InputError("the workbook is protected by a password. Save it without one")
        if re.search("(?i)memory|capacity overflow|cell limit", said):
            return InputError(
                f"the sheet needs more than {memory.amount(self._cap)} of memory, as its cells are "
                f"many or far apart. {_AS_CSV}"
            )
        reason = said.rpartition("\n")[2][:200] or f"exit code {code}"
        return InputError(f"this is no sound Excel or OpenDocument sheet ({reason}). {_AS_CSV}")


@contextmanager
def open_workbook(source: Source) -> Iterator[Workbook]:
    require("python_calamine", "excel", "A spreadsheet")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        path, log = folder / "book", folder / "log"
        with path.open("wb") as copy:
            copy.writelines(source)
        path = path.rename(path.with_suffix(_suffix(path)))  # by which calamine tells the kind
        cap = min(MAX_MEMORY, memory.available() or MAX_MEMORY)
        script = [sheet_export.__file__, str(path), str(cap), *map(str, sys.path)]
        process = subprocess.Popen(
            [sys.executable, "-I", "-S", "-X", "utf8", *script],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stack.enter_context(log.open("wb")),
        )
        stack.enter_context(suppress(BrokenPipeError))
        stack.enter_context(process)
        stack.callback(process.kill)
        yield Workbook(process, log, cap, path)


def _suffix(path: Path) -> str:
    with path.open("rb") as file:
        if file.read(2) != b"PK":
            return ".xls"
    try:
        with zipfile.ZipFile(path) as archive:
            members = {member.filename: member.file_size for member in archive.infolist()}
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        cause = f"the workbook is cut short or damaged ({error}). Download or copy it again"
        raise InputError(cause) from None
    if sum(members.values()) > MAX_UNPACKED:
        limit = f"{MAX_UNPACKED >> 30} GiB, the most allowed"
        raise InputError(f"the workbook unpacks to more than {limit}. {_AS_CSV}")
    if not (suffix := next((_SUFFIXES[name] for name in _SUFFIXES if name in members), None)):
        raise InputError(f"this is a Word or other Office document, not a workbook. {_AS_CSV}")
    return suffix
