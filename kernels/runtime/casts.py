"""Casts, for use in kernels. Numba reads NumPy's scalar types as such, so it need not be imported.

A position is cast to `int64` so that a helper is compiled once, and not again for each literal.
"""

from typing import Any

import numpy as np

int64: Any = np.int64
int32: Any = np.int32
uint64: Any = np.uint64
float32: Any = np.float32
float64: Any = np.float64
