import random
from pathlib import Path

from diameter_cli.io.options import SIDES
from diameter_cli.io.reading import read
from diameter_cli.io.stored import conversion
from diameter_cli.kernels import adjacency
from diameter_cli.kernels.assembly import buckets, co_neighbours, partition, weight_units
from diameter_cli.kernels.parsing import (
    brackets,
    bv,
    integer_rows,
    integrity,
    interning,
    label_codes,
    number_fields,
    six_bits,
    splitting,
    words,
)
from tests.commands.program import finish, spawn
from tests.io.checks import load
from tests.io.writers import WRITERS, random_sample

MODULES = (
    brackets,
    buckets,
    bv,
    co_neighbours,
    integrity,
    interning,
    label_codes,
    number_fields,
    integer_rows,
    partition,
    weight_units,
    six_bits,
    splitting,
    words,
)


def signatures():
    return sorted(
        f"{name}{signature}"
        for module in MODULES
        for name, kernel in vars(module).items()
        if hasattr(kernel, "signatures")
        for signature in kernel.signatures
    )


def test_warming_up_loads_every_signature_that_any_format_needs(tmp_path, monkeypatch):
    script = (
        "from diameter_cli.io.warm import warm_up; from tests.io.test_warm import signatures\n"
        "warm_up(); print(signatures()); raise SystemExit"
    )
    code, warmed, _ = finish(spawn(script=script, cwd=Path(__file__).parents[2]))
    monkeypatch.setattr(conversion, "PART_ARCS", 64)
    for wide in (0, 2**31):
        monkeypatch.setattr(adjacency, "WIDE_ARCS", wide)
        for side in SIDES:
            load(tmp_path, "1 1\n2 1\n2 2\n", project=side)
        for writer in WRITERS:
            path = writer.save(writer.fit(random_sample(random.Random(1))), tmp_path)
            for weighted in {False, writer.weights}:
                conversion.convert(path, tmp_path / "g.csr", weighted=weighted)
                read(tmp_path / "g.csr")
    assert (code, warmed.strip()) == (0, str(signatures()))
