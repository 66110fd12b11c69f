"""What every method runs on: the context, single searches, the ledger, bounds and components.

May import `multisource`, `results`, `names` and `kernels`, but no method.
"""
