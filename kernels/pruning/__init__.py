"""What spares a search: triangle bounds, landmarks, the pair filter, the DAG and trees.

May import `search`, `runtime` and the model.
"""
