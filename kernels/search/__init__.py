"""Searches from one source: BFS, Dijkstra, LexBFS, paths and components.

May import `runtime` and the model.
"""
