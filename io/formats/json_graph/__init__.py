"""Graphs in JSON.

`document` parses the text. `forms` finds the graph in it by its keys, with `edges` and `neighbours`
for the two ways to list one, and gives a `listing`. `dialects` knows what certain programs write,
and `maps` what only looks like a graph. `ids` numbers the ends, `vertices` matches them with the
nodes, `weights` finds the lengths, and `reader` fills the draft.
"""

from diameter_cli.io.formats.json_graph.reader import fits, read

__all__ = ["fits", "read"]
