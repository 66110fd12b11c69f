"""Optional dependencies, imported when first used."""

from importlib import import_module
from typing import Any

from diameter_cli.kernels.errors import UsageError


def require(module: str, extra: str, purpose: str) -> Any:
    """Import `module`, or say which extra brings it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise UsageError(
            f"{purpose} needs {module.partition('.')[0]}, which is not installed. "
            f"In the project's folder, run: pip install '.[{extra}]'"
        ) from error
