"""The NetworkX backend named `diameter`. Here NetworkX's definitions rule, and not ours.

May import `api` and all below it. `import networkx` imports this module and calls `info`, so
nothing is imported here.
"""

FUNCTIONS = (
    "average_shortest_path_length",
    "barycenter",
    "center",
    "closeness_centrality",
    "diameter",
    "eccentricity",
    "global_efficiency",
    "harmonic_centrality",
    "harmonic_diameter",
    "periphery",
    "radius",
    "wiener_index",
)


def info() -> dict[str, object]:
    """What NetworkX adds to the docstrings of these functions."""
    return {
        "backend_name": "diameter",
        "project": "diameter-cli",
        "package": "diameter_cli",
        "short_summary": "Exact distance measures of large graphs, from few compiled searches.",
        "functions": {name: {} for name in FUNCTIONS},
    }
