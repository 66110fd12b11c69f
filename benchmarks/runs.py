"""Measuring a command: its answer, its own timer, its whole process and its memory."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import median
from typing import Any, Literal

PACKAGE = Path(__file__).parent

# A longer run is not repeated: its noise is small beside it, and the whole benchmark stays short.
REPEAT_BELOW_SECONDS = 6.0


@dataclass(frozen=True)
class Trial:
    """What a tool did. The figures mean something only when the status is "ok"."""

    status: Literal["ok", "timeout", "failed", "absent"] = "ok"
    answer: object = None
    seconds: float = 0.0  # the measured work, by the tool's own timer
    load: float = 0.0
    bfs: int | None = None
    process: float = 0.0
    peak: int = 0  # bytes resident, mapped pages included
    anonymous: int = 0
    error: str = ""

    @property
    def ok(self) -> bool:
        return self.status == "ok"


@dataclass(frozen=True)
class Tool:
    """A command, None if it is not installed, and how to read a `Trial` from what it prints."""

    name: str
    command: Sequence[object] | None
    parse: Callable[[str, str], Trial]  # given stdout and stderr
    environment: Mapping[str, str] = field(default_factory=dict)
    ours: bool = False
    alternative: "Tool | None" = None  # another setting, which counts when it is faster
    codes: tuple[int, ...] = (0,)  # the exit codes that are no failure


def run_once(tool: Tool, limit: float, feed: Iterable[Any] = ()) -> Trial:
    """Run `tool`, writing the buffers of `feed` to its stdin, and kill it after `limit` seconds."""
    if tool.command is None:
        return Trial("absent")
    with tempfile.TemporaryDirectory() as folder:
        report, out, err = (Path(folder, name) for name in ("report", "out", "err"))
        launch = [sys.executable, "-IS", PACKAGE / "launcher.py", report, limit, *tool.command]
        with out.open("wb") as stdout, err.open("wb") as stderr:
            launcher = subprocess.Popen(
                list(map(str, launch)),
                stdin=subprocess.PIPE,
                stdout=stdout,
                stderr=stderr,
                cwd=PACKAGE.parent,
                env={**os.environ, **tool.environment},
            )
        assert launcher.stdin
        with suppress(BrokenPipeError), launcher.stdin:  # the exit code tells why it closed
            launcher.stdin.writelines(feed)
        launcher.wait()
        printed, logged = (path.read_text(errors="replace") for path in (out, err))
        last_words = logged.strip().rpartition("\n")[2]
        if launcher.returncode:
            return Trial("failed", error=last_words)
        seconds, code, late, peak, anonymous = map(float, report.read_text().split())
    if late:
        return Trial("timeout", process=limit)
    if code not in tool.codes:
        return Trial("failed", error=f"exit {code:.0f}: {last_words}")
    try:
        run = tool.parse(printed, logged)
    except (ValueError, LookupError) as error:
        return Trial("failed", error=f"unexpected output: {error}")
    return replace(run, process=seconds, peak=int(peak), anonymous=int(anonymous))


def run_median(tool: Tool, limit: float, repeats: int) -> Trial:
    """The median of up to `repeats` runs. A time-out is never repeated."""
    runs: list[Trial] = []
    for _ in range(repeats):
        run = run_once(tool, limit)
        if not run.ok:
            return run
        runs.append(run)
        if run.answer != runs[0].answer:
            return Trial("failed", error=f"answered {runs[0].answer}, then {run.answer}")
        if run.process > REPEAT_BELOW_SECONDS:
            break
    return median_of(runs)


def median_of(runs: Sequence[Trial]) -> Trial:
    """Median times and greatest memory; or the first run that did not finish."""
    return next((run for run in runs if not run.ok), None) or replace(
        runs[0],
        seconds=median(run.seconds for run in runs),
        load=median(run.load for run in runs),
        process=median(run.process for run in runs),
        peak=max(run.peak for run in runs),
        anonymous=max(run.anonymous for run in runs),
    )


def run_best(tool: Tool, limit: float, repeats: int) -> Trial:
    """The faster of a tool's settings. The second is dropped as soon as it is clearly behind."""
    first = run_median(tool, limit, repeats)
    if not (first.ok and tool.alternative):
        return first
    second = run_median(tool.alternative, min(limit, first.process + 1), repeats)
    if second.ok and second.answer != first.answer:
        return replace(first, answer=f"{first.answer} or {second.answer}")
    return second if second.ok and second.seconds < first.seconds else first
