"""Compiling every kernel of the readers, by reading a tiny file of each kind that needs one."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from diameter_cli.io.reading import read
from diameter_cli.io.stored import csr
from diameter_cli.kernels.assembly.partition import deal_arcs
from diameter_cli.kernels.parsing.integrity import SOURCES, survey_arcs

_FILES = {
    "plain.txt": b"1 3 0.5\n3 7 2\n",
    "words.txt": b"a b {'weight': 1}\n",
    "tree.nwk": b"(a,b);",
    "pair.g6": b"A_",
    "pair.tgf": b"a\nb\n#\na b\n",
    "tiny.properties": b"nodes=1\narcs=0\n",
    "tiny.graph": b"\x80",
}


def warm_up() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, content in _FILES.items():
            (folder / file).write_bytes(content)
        for file in ("tiny.graph", "tree.nwk", "pair.g6", "pair.tgf"):
            read(folder / file)
        read(folder / "words.txt", weighted=True)
        read(folder / "words.txt", project="left")
        for weighted in (False, True):
            graph = read(folder / "plain.txt", weighted=weighted)
            csr.save(graph, folder / f"{weighted}.csr")
            read(folder / f"{weighted}.csr")
            # The rest serve only graphs far too large to make here.
            wide = replace(graph.forward, offsets=graph.forward.offsets.astype(np.int64))
            survey_arcs(*wide.arrays, 0, 0, 0, 0, 0, np.empty(SOURCES, np.uint32))
    vertices, integers = np.empty(0, np.uint32), np.empty(0, np.int64)
    deal_arcs(vertices, integers, 0, 0, vertices, integers, vertices, integers)
