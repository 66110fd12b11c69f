"""Compiled loops and the CSR graph. Arrays in, arrays out; no printing, no files."""
