"""Any graph file to a .csr, with only buffers and per-vertex arrays in memory.

It is a distribution sort. The edges go to disk as they are parsed; one pass counts the arcs of each
run of vertices, and so cuts the vertices into parts whose arcs fit in memory; a second deals the
arcs out to the parts; then each part is built like a small graph, and appended to the file.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from diameter_cli.io import memory
from diameter_cli.io.draft import Draft
from diameter_cli.io.options import Options
from diameter_cli.io.reading import drafted, read
from diameter_cli.io.stored import csr
from diameter_cli.io.stored.atomic import FileName, check_output
from diameter_cli.io.stored.container import Writer
from diameter_cli.io.stored.spill import Scratch, SpillingStore
from diameter_cli.io.streams.source import ByteProgress
from diameter_cli.kernels.adjacency import offset_type
from diameter_cli.kernels.arrays import Integers, Vertices
from diameter_cli.kernels.assembly.blocks import Block, adjacency, shares
from diameter_cli.kernels.assembly.buckets import BACKWARD, FORWARD, count_arcs
from diameter_cli.kernels.assembly.partition import deal_arcs

PART_ARCS = 2**24  # which take 200 MB to build, or 470 MB with weights
_RUN_BITS = 17  # at most 2**17 runs of vertices, so that their counts stay in the cache
_WAYS = {FORWARD: "forward", BACKWARD: "backward"}


def convert(
    file: FileName,
    out: FileName,
    *,
    threads: int | None = None,
    progress: ByteProgress | None = None,
    **options: Any,
) -> None:
    """Save the graph that `read` would give. Temporary files go beside `out`."""
    check_output(out, [file])
    if options.get("project"):  # which is made in memory
        csr.save(read(file, threads=threads, progress=progress, **options), out)
        return
    folder = Path(os.path.realpath(out)).parent
    most = min(PART_ARCS, max((memory.available() or 2**62) // 256, 2**18))
    with ExitStack() as stack:

        def scratch() -> Scratch:
            return stack.enter_context(closing(Scratch(folder)))

        def new_store() -> SpillingStore:
            return SpillingStore(scratch(), most // 2)

        draft = stack.enter_context(drafted(file, Options(**options), new_store, threads, progress))
        store = draft.store
        assert isinstance(store, SpillingStore)
        if not store.spills:
            csr.save(draft.graph(os.fspath(file)), out)
            return
        reading = draft.conclude(os.fspath(file))
        decimals = draft.decimals + (draft.unit or 0)
        with csr.writing(out, draft.labels, decimals, reading, draft.pool) as writer:
            _Sort(draft, store, scratch(), scratch(), most).write(writer)


@dataclass(frozen=True)
class _Parts:
    """Part p has the vertices `firsts[p]:firsts[p + 1]`, and the arcs `starts[p]:starts[p + 1]`."""

    of_run: Vertices
    firsts: list[int]
    starts: Integers


class _Sort:
    def __init__(
        self, draft: Draft, store: SpillingStore, ends: Scratch, weights: Scratch, most: int
    ) -> None:
        self.draft, self.store, self.ends, self.weights, self.most = (
            draft,
            store,
            ends,
            weights,
            most,
        )
        self.vertices = len(draft.labels)
        self.shift = max((self.vertices - 1).bit_length() - _RUN_BITS, 0)
        self.runs = ((self.vertices - 1) >> self.shift) + 1

    def write(self, writer: Writer) -> None:
        counts = self._count()
        for way in counts:
            parts = self._cut(counts[way])
            self._deal(way, parts)
            if way == max(counts):
                self.store.scratch.close()  # its disk space is free for the output
            self._build(_WAYS[way], parts, writer)
        if BACKWARD in counts:
            names = csr.PARTS[: 2 + self.draft.options.weighted]
            writer.drop_copies({f"backward.{name}": f"forward.{name}" for name in names})

    def _shares(self) -> Iterator[list[Block]]:
        for block in self.store.replay():
            yield [share for (share,) in shares(self.draft.settle([block]), self.draft.pool.size)]

    def _count(self) -> dict[int, Integers]:
        """The arcs that leave each run: forward and, if any edge is one-way, backward."""
        counts = np.zeros((self.draft.pool.size, 3, self.runs), np.int64)  # by thread and ways

        def count(numbered: tuple[int, Block]) -> None:
            thread, block = numbered
            for ways in {block.ways(FORWARD), block.ways(BACKWARD)}:
                count_arcs(block.ends, ways, 0, self.shift, counts[thread, ways - 1])

        for blocks in self._shares():
            self.draft.pool.map(count, enumerate(blocks))
        forward, backward, both = counts.sum(axis=0)
        return {FORWARD: forward + both} | ({BACKWARD: backward + both} if forward.any() else {})

    def _cut(self, counts: Integers) -> _Parts:
        before = np.concatenate([[0], counts.cumsum()])
        _, runs, of_run = np.unique(
            before[:-1] // self.most, return_index=True, return_inverse=True
        )
        firsts = [*(runs << self.shift).tolist(), self.vertices]
        return _Parts(of_run.astype(np.uint32), firsts, before[[*runs, self.runs]])

    def _deal(self, way: int, parts: _Parts) -> None:
        cursors, lock = parts.starts[:-1].copy(), threading.Lock()

        def deal(block: Block) -> None:
            arcs = len(block) * block.ways(way).bit_count()
            ends = np.empty(2 * arcs, np.uint32)
            weights = np.empty(0 if block.weights is None else arcs, np.int64)
            stops = np.zeros(len(cursors), np.int64)
            deal_arcs(
                block.ends,
                block.patterns,
                block.ways(way),
                self.shift,
                parts.of_run,
                stops,
                ends,
                weights,
            )
            with lock:
                places = cursors.tolist()
                np.add(cursors, np.diff(stops, prepend=0), out=cursors)
            for place, (start, stop) in zip(places, pairwise([0, *stops.tolist()]), strict=True):
                if start < stop:
                    self.ends.write(8 * place, ends[2 * start : 2 * stop])
                    self.weights.write(8 * place, weights[start:stop])

        for blocks in self._shares():
            self.draft.pool.map(deal, blocks)

    def _build(self, name: str, parts: _Parts, writer: Writer) -> None:
        offsets = np.zeros(self.vertices + 1, np.int64)
        weighted, kind = self.draft.options.weighted, self.draft.weight_type

        def targets(part: int) -> Vertices:
            start, stop = parts.starts[part : part + 2].tolist()
            sources = range(*parts.firsts[part : part + 2])
            ends = self.ends.read(8 * start, 2 * (stop - start), np.uint32)
            weights = self.weights.read(8 * start, stop - start, kind) if weighted else None
            built = adjacency(
                [Block(ends, weights, True)], FORWARD, sources, self.vertices, self.draft.pool
            )
            done = int(offsets[sources.start])
            offsets[sources.start : sources.stop + 1] = built.offsets.astype(np.int64) + done
            if built.weights is not None:  # over those of parts that are done with
                self.weights.write(8 * done, built.weights)
            return built.targets

        writer.add(f"{name}.targets", map(targets, range(len(parts.firsts) - 1)))
        arcs = int(offsets[-1])
        writer.add(f"{name}.offsets", [offsets.astype(offset_type(arcs), copy=False)])
        if weighted:
            read, starts = partial(self.weights.read, kind=kind), range(0, max(arcs, 1), self.most)
            writer.add(
                f"{name}.weights", (read(8 * at, min(self.most, arcs - at)) for at in starts)
            )
