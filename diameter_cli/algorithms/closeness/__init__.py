"""Each vertex's closeness and harmonic centrality: exact, estimated, or for just the best few.

May import `counting`, `engine`, `multisource` and `kernels`. `finder` is the way in.
"""
