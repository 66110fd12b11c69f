"""Searches from many sources, in four parts that know little of each other.

`traversals` say what they would cost, and search. `tallies` say what is kept. The `planner` picks
the traversal and cuts the work into jobs, and one of the `executors` runs those.

May import `tuning`, `directions` and `kernels`.
"""
