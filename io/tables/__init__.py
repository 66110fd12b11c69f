"""What a table means: its delimiter, header and ends, and whether it is a matrix or a lookalike.

Each guess is a list of named rules. May import `rules`, the draft, `streams` and `kernels`.
"""
