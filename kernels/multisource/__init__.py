"""Searches from many sources at once, and the tallies of what they find.

The traversals are `repeated`, `ms_bfs` and `topological`. The tallies are `maxima` and
`histograms`, and `events` is all that the two kinds know of each other.

May import `reduction`, `search`, `runtime` and the model.
"""
