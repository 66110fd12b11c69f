"""A smaller graph with the same distances: pendant trees, twins and subgraphs.

Start at `reduced`. May import `search`, `runtime` and the model.
"""
