"""A guess about a file, as a list of named rules. `diameter info --verbose` shows which decided."""

from collections.abc import Callable
from types import FunctionType
from typing import Any, Generic, NamedTuple, TypeVar

from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Edition

Answer = TypeVar("Answer")
Method = TypeVar("Method", bound=Callable[..., Any])


class Rule(NamedTuple):
    subject: str
    method: Callable[[Any], Any]

    @property
    def name(self) -> str:
        return self.method.__name__.replace("_", " ")

    @property
    def reason(self) -> str:
        return " ".join((self.method.__doc__ or "").partition("Example:")[0].split())

    def record(self, draft: Draft) -> None:
        draft.decided(self.subject, self.name, self.reason)


def since(edition: Edition) -> Callable[[Method], Method]:
    """Mark a rule that earlier editions pass over."""

    def mark(method: Method) -> Method:
        vars(method)["since"] = edition
        return method

    return mark


class Guess(Generic[Answer]):
    """Each public method of a subclass is a rule. In their order, the first to answer decides.

    A rule passes by returning None. Its docstring is its reason, and then an example that the tests
    read: a file with ` / ` between its lines, and any options after it.
    """

    rules: list[Rule]

    def __init_subclass__(cls, subject: str) -> None:
        public = (value for name, value in vars(cls).items() if not name.startswith("_"))
        cls.rules = [Rule(subject, value) for value in public if isinstance(value, FunctionType)]

    def ruling(self, edition: Edition) -> tuple[Rule, Answer] | tuple[None, None]:
        for rule in self.rules:
            known = vars(rule.method).get("since", edition) <= edition
            if known and (answer := rule.method(self)) is not None:
                return rule, answer
        return None, None

    def decide(self, draft: Draft) -> Answer | None:
        """The answer, if a rule has one. The draft is told which rule that was."""
        rule, answer = self.ruling(draft.options.edition)
        if rule:
            rule.record(draft)
        return answer
