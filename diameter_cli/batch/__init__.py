"""Runs over many graphs: dataset lists, their files, their processes and their results."""
