"""The distribution of distances: its exact measures, and a sample that estimates them.

May import `counting`, `engine`, `multisource` and `kernels`. `all_pairs` and `some_pairs` are the
ways in.
"""
