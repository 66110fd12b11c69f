"""What the formats of rows share beside guesses: parsing, and checking what a file declares.

May import `tables`, the draft, `streams` and `kernels`, but no format.
"""
