"""One run of a command: its phases, their timings, and what is shown meanwhile."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import diameter_cli as api
from diameter_cli.commands.options import Output
from diameter_cli.commands.process import check_room_to_compile, importing
from diameter_cli.commands.worker import Worker, catching_interrupts
from diameter_cli.report import text, words
from diameter_cli.report.page import Row, print_notes, print_rows
from diameter_cli.report.record import Record, progress_record, timings
from diameter_cli.report.safety import printable
from diameter_cli.report.status import Status
from diameter_cli.report.streams import is_terminal, print_aside, print_json, print_result

if TYPE_CHECKING:
    from diameter_cli.algorithms.results import Progress
    from diameter_cli.kernels.graph import Graph

Outcome = TypeVar("Outcome")

_FRAME = 0.08  # seconds between two frames, and between two looks for an interrupt
_GRACE = 0.5  # how long an interrupted search may take to end by itself
_SLOW_START = 1.5  # the usual imports are over before this, and get no display

_COMPILING = "Compiling the kernels that this run needs. Later runs find them in the cache."
NO_CACHE = (
    "The compiled kernels could not be saved, so the next run will compile them again. "
    "Set NUMBA_CACHE_DIR to a folder that can be written."
)


class Run:
    def __init__(self, output: Output, *, keep_steps: bool = False) -> None:
        self.output = output
        self.status = Status()
        self.steps: list[Progress] = []
        self.stop = threading.Event()
        self.interrupted = False
        self._keep_steps = keep_steps
        self._live = is_terminal(sys.stderr) and not (output.quiet or output.verbose)
        self._seconds = {"startup": 0.0}

    @property
    def cache_failed(self) -> bool:
        from diameter_cli.kernels.cache import KernelCache

        return KernelCache.unwritable

    def imported(self, fetch: Callable[[], Outcome]) -> Outcome:
        """Evaluate a lazy name, such as `api.solve`, and count its imports as start-up."""

        def task() -> Outcome:
            with importing():
                from diameter_cli.kernels.jit import Compiler

                Compiler.listener = self._on_compile
                return fetch()

        started = time.perf_counter()
        outcome = self._wait(task, delay=_SLOW_START)
        self._seconds["startup"] += time.perf_counter() - started
        return outcome

    def load(self, file: str, reading: dict[str, Any], threads: int | None) -> Graph:
        load = self.imported(lambda: api.load)
        graph = self.work(
            f"Reading {short_name(file)}",
            lambda: load(file, **reading, threads=threads, progress=self.on_read),
            timed_as="load",
        )
        self.status.vertices = graph.vertices
        return graph

    def work(
        self,
        phase: str,
        task: Callable[[], Outcome],
        *,
        timed_as: str | None = None,
        grace: float = 0.0,
    ) -> Outcome:
        """Run a phase. After Ctrl-C it has `grace` seconds; then KeyboardInterrupt is raised."""
        from diameter_cli.kernels.jit import Compiler

        self.status.phase, self.status.read, self.status.last = phase, None, None
        self._log(phase)
        started, compiling = time.perf_counter(), Compiler.seconds
        try:
            return self._wait(task, grace=grace)
        finally:
            compiling = Compiler.seconds - compiling
            self._seconds["startup"] += compiling
            if timed_as:
                self._seconds[timed_as] = time.perf_counter() - started - compiling

    def search(self, graph: Graph, algorithm: str, task: Callable[[], Outcome]) -> Outcome:
        """Run a solver that has `stop` and `on_step`. If it is abandoned, say how far it got."""
        size = f"{words.count(graph.vertices, 'vertex')}, {words.count(graph.edges, 'edge')}"
        try:
            return self.work(f"Solving: {size}", task, grace=_GRACE)
        except KeyboardInterrupt:
            if last := self.status.last:
                record = progress_record(graph, algorithm, last)
                self.report(record, text.result_rows, text.result_answer)
            raise

    def report(
        self,
        record: Record,
        rows: Callable[[Record], Iterable[Row]],
        answer: Callable[[Record], str],
    ) -> None:
        """Add what the run knows to `record`, and print it in the form that was asked for."""
        solving = {key: spent for key, spent in record.pop("seconds", {}).items() if key == "solve"}
        record["seconds"] = timings(**self._seconds) | solving
        record["notes"] = record.pop("notes") + [NO_CACHE] * self.cache_failed
        if self.output.json:
            print_json(record)
        elif self.output.quiet:
            if lines := answer(record):
                print_result(lines)
        else:
            print_rows(rows(record))
            print_notes(record["notes"])

    def on_read(self, done: int, total: int | None) -> None:
        self.status.read = done, total

    def on_step(self, progress: Progress) -> None:
        self.status.last = progress
        if self._keep_steps:
            self.steps.append(progress)
        if self.output.verbose:
            self._log(words.step(progress))

    def _on_compile(self, kernel: str | None) -> None:
        self.status.kernel = kernel
        if kernel is None:
            self.status.compiled += 1
            return
        check_room_to_compile()
        if self.output.verbose:
            self._log(f"Compiling {kernel}")
        elif not (self.status.compiled or self._live or self.output.json or self.output.quiet):
            print_notes([_COMPILING])

    def _log(self, line: str) -> None:
        if self.output.verbose:
            print_aside(f"{self.status.elapsed:8.3f} s  {printable(line)}")

    def _wait(
        self, task: Callable[[], Outcome], *, grace: float = 0.0, delay: float = 0.0
    ) -> Outcome:
        self.stop.clear()  # after one Ctrl-C, the files of a stopped run are still written
        with catching_interrupts(self.stop):
            worker = Worker(task)
            self._watch(worker, delay)
            self.interrupted |= self.stop.is_set()
            if self.stop.is_set() and not (grace and worker.finished(within=grace)):
                raise KeyboardInterrupt
        return worker.outcome()

    def _watch(self, worker: Worker[Any], delay: float) -> None:
        """Draw the status until the work ends or is interrupted. Quick work never loads Rich."""
        display = None
        try:
            while not worker.finished(within=_FRAME) and not self.stop.is_set():
                if self._live and self.status.elapsed >= delay:
                    from diameter_cli.report.live import Display

                    display = display or Display()
                    display.draw(self.status)
        finally:
            if display:
                display.close()


def short_name(file: str) -> str:
    return "standard input" if file == "-" else Path(file).name
