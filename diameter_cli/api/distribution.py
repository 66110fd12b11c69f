"""The module name under which these were released. Pickled results refer to it too."""

from diameter_cli.api.distances import Counting, Distribution, distances

__all__ = ["Counting", "Distribution", "distances"]
