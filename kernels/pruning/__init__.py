"""What spares a search: triangle bounds, landmarks, the pair filter, the DAG, trees, centrality.

May import `search`, `runtime` and the model.
"""
