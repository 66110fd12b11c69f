import sys
from dataclasses import replace

import pytest

from benchmarks.bench import Bench, Contest
from benchmarks.runs import Tool, Trial, run_best, run_median, run_once
from benchmarks.tables import comparison, number

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmark needs Linux")


def script(name, code, ours=False):
    command = [sys.executable, "-IS", "-c", code]
    return Tool(name, command, lambda out, _: Trial(answer=int(out)), ours=ours)


@pytest.mark.parametrize(
    ("answers", "expected", "agreed"),
    [([7, 7], 7, True), ([7, 7], None, True), ([7, 8], None, False), ([7, 7], 8, False)],
)
def test_a_disagreement_fails_the_run(tmp_path, answers, expected, agreed):
    bench = Bench(tmp_path, repeats=1)
    tools = [script(f"tool {i}", f"print({answer})") for i, answer in enumerate(answers)]
    row = bench.row("graph", tools, expected)
    assert row.answer == ("7" if agreed else "**differ**")
    assert bool(bench.failures) != agreed


@pytest.mark.parametrize("ours", [True, False])
@pytest.mark.parametrize("code", ["raise SystemExit(3)", "print('no number')"])
def test_only_our_own_crash_fails_the_run(tmp_path, ours, code):
    bench = Bench(tmp_path)
    assert bench.row("graph", [script("tool", code, ours)]).runs["tool"].status == "failed"
    assert bool(bench.failures) == ours


def test_an_answer_that_changes_between_repeats_is_a_failure():
    assert run_median(script("tool", "import os; print(os.getpid())"), 60, 2).status == "failed"


@pytest.mark.parametrize("timers", [(1, 2), (2, 1)])
def test_a_peer_counts_at_its_faster_setting(timers):
    first, second = (
        replace(script("tool", f"print({timer})"), parse=lambda out, _: Trial(seconds=float(out)))
        for timer in timers
    )
    assert run_best(replace(first, alternative=second), 60, 1).seconds == 1


def test_a_time_out_is_not_repeated(monkeypatch):
    runs = []

    def recorded(tool, limit):
        runs.append(run_once(tool, limit))
        return runs[-1]

    monkeypatch.setattr("benchmarks.runs.run_once", recorded)
    assert run_median(script("tool", "import time; time.sleep(600)"), 0.1, 3).status == "timeout"
    assert len(runs) == 1


def test_time_outs_and_absent_peers_are_shown_and_stay_out_of_the_mean():
    peers = [Trial(seconds=2), Trial(seconds=8), Trial("timeout", process=30), Trial("absent")]
    rows = [Contest("g", {"us": Trial(seconds=1, process=2), "peer": peer}, "5") for peer in peers]
    text = comparison("Title", "Note", rows)
    assert "| over 30 s | (over 15.0) |" in text
    assert "| absent | - |" in text
    assert "**4.00** (2 of 4)" in text


def test_peak_memory_is_the_childs_alone():
    ballast = b"x" * 200_000_000
    small = run_once(script("small", "print(1)"), 60)
    large = run_once(script("large", "print(len(b'x' * 80_000_000))"), 60)
    assert small.peak < 50_000_000 < large.peak < len(ballast)


def test_the_feed_reaches_stdin():
    tool = script("count", "import sys; print(len(sys.stdin.read()))")
    assert run_once(tool, 60, [b"x" * 100_000] * 3).answer == 300_000


def test_numbers_have_three_digits_and_no_exponent():
    shown = [number(value) for value in (0.00001234, 0.09996, 12.34, 12345.6)]
    assert shown == ["0.0000123", "0.100", "12.3", "12,346"]


def test_regressions_pair_each_of_our_runs_with_the_baselines(tmp_path):
    older = tmp_path / "python"
    older.write_text("#!/bin/sh\necho 8\n")
    older.chmod(0o755)
    bench = Bench(tmp_path, baseline=tmp_path / "diameter", regressions=True)
    row = bench.row("g", [replace(script("us", "print(7)"), ours=True), script("peer", "print(7)")])
    [(_, new, old)] = bench.pairs
    assert (new.answer, old.answer, row.runs["peer"].status) == (7, 8, "absent")
    assert "answers differ" in bench.failures[0]
