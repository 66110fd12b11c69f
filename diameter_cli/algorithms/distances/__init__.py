"""The distribution of distances: an exact census of all pairs, and a sample that estimates it.

May import `engine`, `multisource` and `kernels`. `schedule` is the way in.
"""
