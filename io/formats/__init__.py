"""One module a format. Each has a `read` that fills a draft, and is imported only when needed.

May import `documents`, the draft, `tables`, `streams` and `kernels`.
"""
