"""`diameter verify`."""

from __future__ import annotations

import re
from functools import partial
from typing import TYPE_CHECKING, Any

import click

import diameter_cli as api
from diameter_cli.commands import options
from diameter_cli.commands.exits import Exit, leave
from diameter_cli.commands.invocation import Invocation
from diameter_cli.commands.options import FILE, Output
from diameter_cli.kernels.errors import InputError
from diameter_cli.report import words
from diameter_cli.report.terminal.page import print_notes
from diameter_cli.report.terminal.safety import printable
from diameter_cli.report.terminal.streams import print_aside
from diameter_cli.report.verdict import verdict_answer, verdict_rows

if TYPE_CHECKING:
    from diameter_cli.api.certificates.verifying import Load, Verdict
    from diameter_cli.kernels.graph import Graph

# Advice that cannot be followed when the option comes from the certificate.
_COUNT_HOPS = re.compile(r"(, or l|\. L)eave out --weighted( to count hops)?$")


@click.command(short_help="Check a result without trusting the solver.")
@options.file_argument
@click.argument("certificate", type=FILE)
@options.graph_options
def verify(
    file: str, certificate: str, reading: dict[str, Any], threads: int | None, output: Output
) -> None:
    """Check a CERTIFICATE, as saved by `diameter FILE --certificate`, against the graph in FILE.

    FILE is read with the options that the certificate records, unless others are given here.
    If an earlier release read it as another graph, the claim may be about that, and the report
    says so.

    \b
    Exit codes: 0 every claim is true, 1 one is not, 2 bad usage or input.
    """
    run = Invocation(output)
    verify_graph = run.imported(lambda: api.verify)
    from diameter_cli.api.certificates.verifying import verify_file

    claims = api.read_certificate(certificate)

    def read(load: Load, keywords: dict[str, Any]) -> Graph:
        return run.load(file, keywords, threads, load)

    def on_searches(count: int) -> None:
        run.activity.phase = f"Verifying: {words.count(count, 'search')}"

    def check(graph: Graph) -> Verdict:
        task = partial(verify_graph, graph, claims, progress=on_searches, threads=threads)
        return run.work("Verifying", task, timed_as="verify")

    try:
        verdict = verify_file(file, claims, reading, read, check)
    except InputError as error:
        cause, dropped = _COUNT_HOPS.subn("", error.cause)
        if dropped and {"weighted", "weight", "invert_weights"} & claims.reading.keys():
            cause += ". The certificate is about a weighted graph: check that this is its file"
            raise InputError(cause, error.file, error.line) from None
        raise

    reading.pop("strict", None)
    record = verdict.to_dict() | {"options": claims.options | reading}
    run.report(record, verdict_rows, verdict_answer)
    if output.quiet and verdict.earlier_reading:
        print_notes([str(verdict.earlier_reading)])
    if not verdict.valid:
        print_aside(printable(f"Certificate rejected: {verdict.failure}."))
    leave(Exit.ANSWERED if verdict.valid else Exit.CHECK_FAILED)
