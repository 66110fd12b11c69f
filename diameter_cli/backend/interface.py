"""What NetworkX's dispatcher calls. The engine is imported only once a call is ours."""

from collections.abc import Callable
from functools import cache
from inspect import Signature, signature
from typing import Any

import networkx as nx

from diameter_cli.backend import FUNCTIONS, policy

_OPTIONS = "attr", "nbunch", "sources", "u", "usebounds", "v", "wf_improved"


def _own(name: str) -> Callable[..., Any]:
    return getattr(nx, name).orig_func


@cache
def _signature(name: str) -> Signature:
    """That of the installed NetworkX, as it varies between releases."""
    return signature(_own(name))


def _arguments(name: str, args: Any, keywords: Any) -> dict[str, Any]:
    return _signature(name).bind(*args, **keywords).arguments


def _function(name: str) -> Callable[..., Any]:
    def run(*args: Any, **keywords: Any) -> Any:
        call = _arguments(name, args, keywords)
        _leave_cache(call["G"])
        if policy.is_given(call):
            return _own(name)(*args, **keywords)
        from diameter_cli.backend import centrality, measures
        from diameter_cli.backend.converted import Converted

        options = {key: call[key] for key in _OPTIONS if key in call}
        function = getattr(measures, name, None) or getattr(centrality, name)
        return function(Converted(call["G"], policy.weight_of(call)), **options)

    return run


def _leave_cache(graph: Any) -> None:
    """Undo NetworkX's caching of the "converted" graph, of which it would warn at the next call."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("diameter", None)


class Interface:
    """The backend has no graph class. Each call converts NetworkX's graph as it then is.

    A cached copy would go stale, unseen, at `G[u][v]["weight"] = 2` or under a view, and would
    save no more than the time of one of NetworkX's searches.
    """

    @staticmethod
    def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
        return graph

    @staticmethod
    def convert_to_nx(result: Any, *_: Any, **__: Any) -> Any:
        return result

    @staticmethod
    def can_run(name: str, args: Any, keywords: Any) -> bool | str:
        try:
            call = _arguments(name, args, keywords)
        except TypeError as error:
            return _refusal(str(error))
        if not isinstance(call["G"], nx.Graph):
            return _refusal("it is given no NetworkX graph")
        return _refusal(reason) if (reason := policy.obstacle(call)) else True

    @staticmethod
    def should_run(name: str, args: Any, keywords: Any) -> bool | str:
        return policy.futility(_arguments(name, args, keywords)) or True


def _refusal(reason: str) -> bool | str:
    """Before 3.3, NetworkX takes a reason for a yes."""
    return False if nx.__version__.startswith("3.2") else reason


for _name in FUNCTIONS:
    setattr(Interface, _name, staticmethod(_function(_name)))
