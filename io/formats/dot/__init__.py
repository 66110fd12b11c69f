"""Graphviz's DOT language. `tokens` splits the text, and `reader` parses the statements."""

from diameter_cli.io.formats.dot.reader import fits, read

__all__ = ["fits", "read"]
