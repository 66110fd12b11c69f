"""The parsing of rows that several formats share, once their layout is known.

May import `tables`, the draft, `streams` and `kernels`, but no format.
"""
