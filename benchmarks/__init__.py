"""`diameter` beside its peers, in one run. Needs Linux. See `python -m benchmarks --help`."""
