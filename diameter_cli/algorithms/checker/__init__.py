"""The checker of certificates. It shares no search, component or bound code with the solvers."""
