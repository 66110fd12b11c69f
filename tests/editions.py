"""Editions of the rules of reading that differ just as a test needs them to."""

import weakref
from dataclasses import replace

from diameter_cli.io import reading
from diameter_cli.io.options import Edition


class Editions:
    """Under an edition in `texts`, any file reads as if it held that text."""

    def __init__(self, folder, monkeypatch):
        self.texts = {}
        self.read = []  # the edition of each reading
        self._folder, self._real, self._graphs = folder, reading.read, weakref.WeakSet()
        monkeypatch.setattr(reading, "read", self._read)

    def _read(self, file, *, edition, **keywords):
        assert not self._graphs, "an earlier graph is still in memory"
        self.read.append(Edition(edition))
        source = file
        if edition in self.texts:
            source = self._folder / "edition.txt"
            source.write_text(self.texts[edition])
        graph = self._real(source, **keywords)
        self._graphs.add(graph.forward)
        return replace(graph, reading=replace(graph.reading, file=str(file), edition=edition))
