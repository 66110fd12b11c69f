"""The command line of `diameter` and of each peer, and how to read what each prints."""

import json
import re
import sys
from collections.abc import Callable
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

from benchmarks.bench import Bench
from benchmarks.inputs import Input
from benchmarks.jobs.distances import written
from benchmarks.runs import Tool, Trial

Question = Literal["diameter", "radius", "eccentricities"]

DIAMETER = Path(sys.executable).with_name("diameter")


def _find(pattern: str, text: str) -> str:
    if match := re.search(pattern, text, re.MULTILINE):
        return match[1]
    raise ValueError(f"no line matches {pattern!r}")


def ours(
    graph: Input, question: Question = "diameter", *options: object, one_thread: bool = False
) -> Tool:
    """The installed command. All eccentricities are compared by their sum."""

    def parse(out: str, _: str) -> Trial:
        record = json.loads(out)
        found = record[question]
        answer = sum(found.values()) if question == "eccentricities" else found["value"]
        seconds = record["seconds"]
        return Trial("ok", answer, seconds["solve"], seconds["load"], record["bfs"])

    verb = {
        "diameter": ["solve"],
        "radius": ["solve", "--radius", "--no-diameter"],
        "eccentricities": ["ecc"],
    }[question]
    command = [DIAMETER, *verb, graph.path, *graph.flags, "--json", *options]
    if one_thread:
        return Tool("diameter, 1 thread", [*command, "--threads", 1], parse, ours=True)
    return Tool("diameter", command, parse, ours=True)


def counting(name: str, graph: Input, *options: str) -> Tool:
    """`diameter distances`. The answer is the mean."""

    def parse(out: str, _: str) -> Trial:
        record = json.loads(out)
        mean, seconds = record["distances"]["mean"], record["seconds"]
        answer = written(mean["value"])
        if not record["distances"]["exact"]:
            answer = f"{mean['value']:.6g} ± {mean['upper'] / mean['value'] - 1:.3%}"
        return Trial("ok", answer, seconds["solve"], seconds["load"], record["bfs"])

    command = [DIAMETER, "distances", graph.path, *graph.flags, "--json", *options]
    return Tool(name, command, parse, ours=True)


def baseline(bench: Bench, tool: Tool) -> Tool:
    """One of our commands, run by another release."""
    command = [bench.baseline, *tool.command[1:]] if bench.baseline and tool.command else None
    return replace(
        tool, name=tool.name.replace("diameter", "baseline"), command=command, ours=False
    )


def worker(
    name: str, package: str, job: Callable[..., object], *arguments: object, **keywords: object
) -> Tool:
    """A job like those of `benchmarks.workers`, in its own process, if `package` is installed."""
    call = json.dumps([arguments, keywords], default=str)
    command = [sys.executable, "-m", "benchmarks.workers", job.__module__, job.__name__, call]
    return Tool(
        name,
        command if find_spec(package) else None,
        lambda out, _: Trial(**json.loads(out.splitlines()[-1])),
        ours=package == "diameter_cli",
    )


def fdiam(bench: Bench, graph: Input) -> Tool:
    def parse(out: str, _: str) -> Trial:
        return Trial(
            answer=int(_find(r"^final diameter: (\d+)", out)),
            seconds=float(_find(r"^runtime: (\S+)", out)),
            bfs=int(_find(r"^iterations: (\d+)", out)),
        )

    tool = Tool("F-Diam", [bench.fdiam, graph.ecl(bench)] if bench.fdiam else None, parse)
    return replace(tool, alternative=replace(tool, environment={"OMP_NUM_THREADS": "1"}))


def akiba(bench: Bench, graph: Input) -> Tool:
    def parse(out: str, _: str) -> Trial:
        return Trial(
            answer=int(_find(r"^Diameter : (\d+)", out)),
            seconds=float(_find(r"^Time : (\S+)", out)),
            bfs=int(_find(r"^#BFS : \d+ -> (\d+)", out)),
        )

    return Tool("Akiba et al.", [bench.akiba, graph.path] if bench.akiba else None, parse)


def mdiam(bench: Bench, graph: Input, question: Question) -> Tool:
    """`graph` must be strongly connected."""

    def parse_measure(_: str, log: str) -> Trial:
        # It finds the radius by two rules, one after the other. The faster one counts.
        lines = re.findall(r"^(?:D|rad\w* : R)=(\d+) .*nbfs=(\d+) .*time=(\S+)", log, re.MULTILINE)
        answer, bfs, milliseconds = min(lines, key=lambda line: float(line[2]))
        return Trial(answer=int(answer), seconds=float(milliseconds) / 1000, bfs=int(bfs))

    def parse_all(out: str, log: str) -> Trial:
        return Trial(
            answer=sum(map(int, re.findall(r"^\d+ (\d+)$", out, re.MULTILINE))),
            seconds=float(_find(r"^-- all_ecc (\S+)s", log)),
            bfs=int(_find(r"^all ecc: +nbfs=(\d+)", log)),
        )

    every = question == "eccentricities"
    options: list[object] = ["-eccentricity-all" if every else f"-{question}"]
    options += ["-symmetrize"] * (not graph.directed) + ["-weighted"] * graph.weighted

    def on(threads: int) -> Tool:
        command = [bench.mdiam, *options, "-n-thread", threads, "-verbosity", 1, graph.path]
        return Tool(
            "mdiam", command if bench.mdiam else None, parse_all if every else parse_measure
        )

    return replace(on(bench.cores), alternative=on(1)) if every else on(1)
