"""Measures over all pairs, for any tally: the exact census, the sample, and the choice of one.

May import `engine`, `multisource` and `kernels`. `schedule` is the way in.
"""
