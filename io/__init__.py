"""Bytes to a graph, and results to files. One module a format."""
