"""The methods. They choose sources, and report progress by callback. May import `kernels`.

`results` has what the API returns, `names` the names that options take, and `tuning` the constants
that decide between one way and another.
"""
