"""What a run does before its work: the imports of a warm one, and the compiling of a first."""

import gzip

import pytest

from diameter_cli.kernels.runtime import elf
from diameter_cli.kernels.runtime.threads import usable_cores
from tests.commands.program import finish, line, spawn

LIST_MODULES = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"

# Each costs a millisecond or more.
SLOW_IMPORTS = "numba scipy rich concurrent logging hashlib tempfile shutil subprocess"


@pytest.mark.parametrize("packed", [False, True])
def test_a_warm_run_imports_no_compiler_and_only_its_own_reader_and_method(tmp_path, packed):
    file = line(tmp_path, 12)
    if packed:
        file.write_bytes(gzip.compress(file.read_bytes()))
    finish(spawn(file, "-q"))
    code, out, err = finish(spawn(file, "-q", script=LIST_MODULES))
    assert (code, out) == (0, "11\n")
    before = finish(spawn(script=f"{LIST_MODULES}; import numpy, click; sys.exit()"))[2]
    modules = set(err.split()) - set(before.split())

    def under(folder):
        prefix = f"diameter_cli.{folder}."
        return {name.removeprefix(prefix) for name in modules if name.startswith(prefix)}

    assert modules & {*SLOW_IMPORTS.split(), *["llvmlite"] * elf.SUITS} == set()
    assert under("io.formats") == {"edgelist"}
    assert "diameter" in under("algorithms.auto")
    for unused in ("published", "checker", "distances", "multisource"):
        assert not under(f"algorithms.{unused}")
    assert not under("batch")


@pytest.mark.skipif(usable_cores() < 2, reason="there is no second core")
def test_on_a_first_run_another_process_compiles_the_search(tmp_path):
    env = {"NUMBA_CACHE_DIR": str(tmp_path / "empty")}
    patient = "from diameter_cli.commands import head_start; head_start._PATIENCE = 200"
    code, out, err = finish(spawn("path", line(tmp_path), 10, "-v", env=env, script=patient))
    assert (code, "10 → 11" in out or "10 -> 11" in out) == (0, True)
    assert "Compiling scan_pairs" in err
    assert "Compiling explore" not in err
    assert list(tmp_path.glob("empty/*/search.bfs.explore.*"))
