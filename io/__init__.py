"""Bytes to a `Graph`, and results to files. May import `kernels`.

The modules here are the way through: `reading` takes `options`, asks `detection` for a format
of the `catalogue`, and lets that format fill a `draft`. `foreign` names what cannot be read.
"""
