"""UCINET's DL: a `header` of keywords, and then matrices or lists, which the `reader` takes."""

from diameter_cli.io.formats.dl.reader import read

__all__ = ["read"]
