"""The functions of the Python API: they check their arguments, and join readers to methods."""
