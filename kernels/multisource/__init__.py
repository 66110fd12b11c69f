"""Searches from many sources at once, and the tallies of what they find.

The traversals are `repeated`, `ms_bfs`, `topological` and `phast`. The tallies are `maxima`,
`histograms`, `lengths`, `sums` and `cutoff`. `events` is all that the two kinds know of each other.

May import `reduction`, `pruning`, `search`, `runtime` and the model.
"""
