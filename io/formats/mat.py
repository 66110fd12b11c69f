"""MATLAB's .mat up to version 7: its one square matrix, dense or sparse, wherever it is nested.

The matrix means what it would in a .npy or .npz file, but its vertices count from 1.
"""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from diameter_cli.io import memory
from diameter_cli.io.draft import Draft
from diameter_cli.io.formats import npy, npz
from diameter_cli.io.streams import mat_export
from diameter_cli.io.streams.fields import shown
from diameter_cli.io.streams.sheets import find_sheet
from diameter_cli.io.streams.source import Source
from diameter_cli.kernels.errors import InputError
from diameter_cli.kernels.extras import require

_SUITESPARSE = "Problem.A"
_NO_CAP = 2**62


class _Matrix(NamedTuple):
    name: str
    height: int
    width: int
    sparse: bool


def read(source: Source, draft: Draft) -> None:
    head = source.peek(128)
    if head.startswith(b"MATLAB 7.3") or head[124:] in (b"\0\2IM", b"\2\0MI"):
        raise InputError(
            "this is a MATLAB file of version 7.3, which is HDF5 and cannot be read. "
            "Load it in MATLAB or Octave, and save the matrix with save('g.mat', 'A', '-v7')"
        )
    require("scipy", "matlab", "A MATLAB file")
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "matrix")
        matrix = _export(source, output, draft)
        try:
            with output.open("rb") as file:
                if matrix.sparse:
                    npz.read_sparse(file, draft, first=1)
                elif matrix.height == matrix.width and draft.options.format in (None, "mat"):
                    npy.read_matrix(npy.mapped(file), draft, first=1)
                else:
                    npy.read_array(npy.mapped(file), draft, first=1)
        except InputError as error:
            raise InputError(error.cause, f"matrix {matrix.name}") from None
    draft.format = f"MATLAB {'sparse ' * matrix.sparse}matrix {matrix.name}"


def _export(source: Source, output: Path, draft: Draft) -> _Matrix:
    """Choose a matrix, and have `mat_export` save it."""
    copy, log = output.with_name("copy"), output.with_name("log")
    with copy.open("wb") as file:
        file.writelines(source)
    cap = memory.available() or _NO_CAP
    script = [mat_export.__file__, str(copy), str(output), str(cap), *map(str, sys.path)]
    with ExitStack() as stack:
        process = subprocess.Popen(
            [sys.executable, "-I", "-S", *script],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stack.enter_context(log.open("wb")),
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread's buffer would count
        )
        stack.enter_context(suppress(BrokenPipeError))
        stack.enter_context(process)
        stack.callback(process.kill)
        assert process.stdout
        if (listing := process.stdout.readline()).endswith(b"\n"):
            matrices = [_Matrix(*row) for row in json.loads(listing)]
            chosen = _choose(matrices, draft)
            process.communicate(b"%d\n" % chosen)
            if not process.returncode:
                return matrices[chosen]
        process.wait()
    raise _failure(log.read_text(errors="replace").strip(), cap)


def _failure(said: str, cap: int) -> InputError:
    if "MemoryError" in said:
        return InputError(
            f"its variables need more than the {memory.amount(cap)} of memory that is available, "
            "or it is damaged. Save the matrix by itself, as a sparse one"
        )
    reason = said.rpartition("\n")[2][:200] or "SciPy's parser crashed"
    return InputError(f"the MATLAB file is cut short or damaged ({reason}). Save or copy it again")


def _choose(matrices: list[_Matrix], draft: Draft) -> int:
    names, options = [matrix.name for matrix in matrices], draft.options
    if not matrices:
        raise InputError(
            "it holds no matrix of numbers. Save one, such as A = adjacency(G) for a graph object"
        )
    if options.sheet is not None:
        return find_sheet(options.sheet, names, "matrix", "matrices")
    # A dense matrix that is not square is most often coordinates or measurements.
    told = options.two_sided or options.format not in (None, "mat")
    likely = (
        [matrix for matrix in matrices if matrix.name == _SUITESPARSE]
        or [matrix for matrix in matrices if matrix.height == matrix.width]
        or [matrix for matrix in matrices if matrix.sparse or told]
    )
    if len(likely) != 1:
        what = "several matrices that may be the graph" if likely else "no square matrix"
        raise InputError(
            f"it holds {what}. Use --sheet to name one: {_listing(likely or matrices)}"
        )
    if others := [name for name in names if name != likely[0].name]:
        draft.note(
            f"The matrix {shown(likely[0].name)} was read, and not {shown(', '.join(others))}. "
            "Use --sheet to choose."
        )
    draft.guessed(sheet=likely[0].name)
    return matrices.index(likely[0])


def _listing(matrices: list[_Matrix], most: int = 8) -> str:
    listed = (f"{name} ({height:,} by {width:,})" for name, height, width, _ in matrices[:most])
    return ", ".join(listed) + ", ..." * (len(matrices) > most)
