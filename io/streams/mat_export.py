"""A program that saves one matrix of a MATLAB file for NumPy. `formats.mat` runs it.

SciPy's parser trusts the sizes and types in a file, and a damaged one can crash it. So it gets a
process of its own, with a cap on memory.

The arguments are the file, the output, the cap in bytes, and the parent's import path. It prints
the matrices as a line of JSON, reads the number of one, and saves that as .npy or, if sparse, .npz.
"""

import json
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

_LIBRARIES = 2**28  # bytes that Python, NumPy and SciPy take before any data


def _matrices(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Those within a variable, as MATLAB names them. A scalar or a vector is none."""
    if not hasattr(value, "dtype"):
        return
    shape, kind = value.shape, value.dtype
    if kind.names or kind.hasobject:
        for place, item in enumerate(value.ravel("F"), 1):
            if not kind.names:
                yield from _matrices(f"{name}{{{place}}}", item)
            for field in kind.names or ():
                index = f"({place})" * (value.size > 1)
                yield from _matrices(f"{name}{index}.{field}", item[field])
    elif kind.kind in "biufc" and len(shape) == 2 and min(shape) > 1:
        yield name, value
    elif kind.kind in "biufc" and len(shape) == 3 and min(shape) > 0:
        if shape[0] == shape[1]:
            for page in range(shape[2] * (shape[0] > 1)):
                yield f"{name}(:,:,{page + 1})", value[:, :, page]
        elif shape[1] == shape[2]:
            for page in range(shape[0] * (shape[1] > 1)):
                yield f"{name}({page + 1},:,:)", value[page]


def main(file: str, output: str, cap: str, *import_path: str) -> None:
    sys.path[:] = import_path
    import numpy as np
    from scipy.io import loadmat
    from scipy.sparse import issparse

    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (int(cap) + _LIBRARIES,) * 2)
    warnings.simplefilter("ignore")
    warnings.filterwarnings("error", "Unreadable variable")  # which SciPy would pass over
    variables = loadmat(file, appendmat=False).items()
    found = [
        each for name, value in variables if name[:1] != "_" for each in _matrices(name, value)
    ]
    print(json.dumps([(name, *each.shape, issparse(each)) for name, each in found]), flush=True)
    matrix = found[int(input())][1]
    with Path(output).open("wb") as saved:
        if not issparse(matrix):
            np.save(saved, matrix.astype(matrix.dtype.newbyteorder("="), copy=False))
            return
        # As they are, since SciPy's conversions would trust them too.
        arrays = ("row", "col") if matrix.format == "coo" else ("indices", "indptr")
        np.savez(
            saved, **{key: getattr(matrix, key) for key in ("format", "shape", "data", *arrays)}
        )


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except Exception as error:
        sys.exit(f"{type(error).__name__}: {error}")
