"""Bytes to a `Graph`, and results to files. May import `kernels`.

The modules here are the way through: `reading` takes `options`, asks `detection` for the format,
and lets that format fill a `draft`.
"""
