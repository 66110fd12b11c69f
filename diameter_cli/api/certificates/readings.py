"""The readings of a file that a certificate may be about, and how one differs from today's."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from diameter_cli.io.options import DELIMITERS, TODAY, Edition
from diameter_cli.io.stored.certificate import Certificate, as_json
from diameter_cli.kernels.errors import DiameterError, InputError
from diameter_cli.kernels.graph import Outline

# The editions that certificates do not record: the releases of each, and the last version of a
# certificate that they wrote.
_UNRECORDED = {Edition.SECOND: ("0.2.0 to 0.4.0", 2), Edition.FIRST: ("0.1.0", 1)}


class Rules(NamedTuple):
    """A way to read a file as `release` did: by its edition, or by the guesses that it made."""

    release: str
    edition: Edition = TODAY
    guesses: Mapping[str, Any] = {}

    def keywords(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """A guess yields to an option, and cannot turn hops into lengths."""
        guesses = dict(self.guesses)
        if not (options.get("weighted") or options.get("invert_weights")):
            guesses.pop("weight", None)
        return {**guesses, **options}


def earlier_rules(certificate: Certificate) -> list[Rules]:
    """The rules, other than today's, by which its file may have been read: at most two."""
    if (made := certificate.provenance) is None:
        return [
            Rules(release, edition)
            for edition, (release, version) in _UNRECORDED.items()
            if certificate.version <= version
        ]
    if made.edition == TODAY:
        return []
    known = [Rules(made.release, edition) for edition in Edition if edition == made.edition]
    return known + [Rules(made.release, guesses=made.guesses)] * bool(made.guesses)


@dataclass(frozen=True)
class EarlierReading:
    """A reading that a certificate is about, where today's rules read its file another way."""

    release: str  # or a span of them
    options: dict[str, Any]  # the keywords of `load` that were given or guessed
    description: str  # the reading, in words
    today: str  # how today's differs, or why there is none

    def __str__(self) -> str:
        return (
            f"The claim is about the file as diameter {self.release} read it: {self.description}. "
            f"Today's reading differs: {self.today}."
        )


def compared(
    release: str, then: Outline, today: Outline | DiameterError, *, same_edges: bool
) -> EarlierReading:
    """`today` is the graph that the file now gives, or its refusal."""
    facts = _facts(then)
    if isinstance(today, DiameterError):
        cause = today.cause if isinstance(today, InputError) else str(today)
        difference = f"the file is refused ({cause.removesuffix('.')})"
    else:
        changes = [fact for fact in _facts(today) if fact not in facts]
        unseen = "other edges or weights" if then.weighted else "other edges"
        changes += ["the same edges under other labels"] * same_edges
        difference = ", ".join(changes) or unseen
    return EarlierReading(release, _keywords(then), ", ".join(facts), difference)


def _keywords(graph: Outline) -> dict[str, Any]:
    return as_json(dict(graph.reading.guesses + graph.reading.options))


def _facts(graph: Outline) -> list[str]:
    """How a file was read, and what came of it, in a few words each."""
    keywords, facts = _keywords(graph), [str(graph.reading.format)]
    facts += [f"{key} {keywords[key]}" for key in ("sheet", "encoding") if key in keywords]
    if mark := keywords.get("delimiter"):
        facts.append(f"{DELIMITERS.get(mark, mark)}-separated")
    if "header" in keywords:
        facts.append("a header" if keywords["header"] else "no header")
    if ends := keywords.get("columns"):
        facts.append("ends in columns {!r} and {!r}".format(*ends))
    if graph.weighted:
        column = keywords.get("weight")
        facts.append("weighted" if column is None else f"weights in column {column!r}")
    return [
        *facts,
        "directed" if graph.directed else "undirected",
        f"{graph.vertices:,} {'vertex' if graph.vertices == 1 else 'vertices'}",
        f"{graph.edges:,} {'arc' if graph.directed else 'edge'}{'s' * (graph.edges != 1)}",
    ]
