"""Calling a kernel: what gets through, what is refused, and that both ways of running agree."""

import os
import pickle
import sys
import threading
from typing import NamedTuple

import numba
import numpy as np
import pytest

from diameter_cli.kernels.errors import UsageError
from diameter_cli.kernels.runtime import compiler
from diameter_cli.kernels.runtime.intrinsics import (
    any_bits,
    count_bits,
    intersection,
    load_row,
    ones,
)
from diameter_cli.kernels.runtime.jit import BOUNDS_CHECKED, Compiler, inline, kernel, method


class Scaled(NamedTuple):
    values: np.ndarray
    factor: float

    @inline
    def at(self, index):
        return self.values[index] * self.factor


class Plain(NamedTuple):
    values: np.ndarray


@method
def at(owner, index):
    return owner.values[index]


def second(owner):
    return at(owner, 1)


@inline
def twice(value):
    return 2 * value


def total(values):
    result = 0
    for value in values.flat:
        result += twice(value)
    return result


def echo(value):
    return value


@pytest.fixture(autouse=True)
def no_fallback_unless_expected(monkeypatch):
    monkeypatch.setattr(Compiler, "obstacle", None)
    yield
    assert Compiler.obstacle is None


@pytest.fixture(params=["machine code", "plain Numba"])
def jit(request, monkeypatch):
    if request.param == "plain Numba":
        monkeypatch.delattr(compiler, "object_code")
    yield kernel
    assert bool(Compiler.obstacle) == (request.param == "plain Numba")
    Compiler.obstacle = None


def test_numbers_keep_their_values(jit):
    same = jit(echo)
    numbers = -(2**63), 2**63 - 1, -1, True, False, 0.1, np.int32(-5), np.uint64(2**64 - 1)
    for number in (*numbers, np.float32(0.1), np.int64(3), np.True_, None, (1, 2.5)) * 2:
        expected = number.item() if isinstance(number, np.generic) else number
        assert repr(same(number)) == repr(expected)
    for number in (2**63, -(2**63) - 1):
        with pytest.raises(OverflowError):
            same(number)


def test_each_kind_of_array_gets_its_own_code_and_no_other_is_read(jit):
    add, values = jit(total), np.arange(6, dtype=np.int32)
    frozen = np.frombuffer(values.tobytes(), np.int32)
    equal = pickle.loads(pickle.dumps(values)), values.view(np.memmap)
    for array in (values, values.astype(np.uint8), values.reshape(2, 3), frozen, *equal) * 2:
        assert add(array) == 30
    assert add(values[:0]) == 0
    assert len(add.signatures) == 4
    unaligned = np.zeros(25, np.uint8)[1:].view(np.int32)
    swapped = values.astype(values.dtype.newbyteorder())
    strided = values[::2], values[::-1], values.reshape(2, 3).T, np.broadcast_to(values[0], 9)
    for wrong in (*strided, unaligned, swapped, values.astype(object), [1], b"1", "1"):
        with pytest.raises(TypeError, match="a kernel"):
            add(wrong)
    for arguments in ((), (values, values)):
        with pytest.raises(TypeError):
            add(*arguments)


def test_tuples_and_intrinsics_get_through(jit):
    @jit
    def scale(scaled, bits):
        scaled.values[0] *= scaled.factor
        return ones(bits), scaled.values[0]

    values = np.array([3.0])
    assert scale(Scaled(values, 0.5), np.uint64(7)) == (3, 1.5)
    assert scale(Scaled(values, 4), np.uint64(1)) == (1, 6.0)
    values.flags.writeable = False
    with pytest.raises(numba.TypingError):
        scale(Scaled(values, 4), np.uint64(1))


def test_rows_meet_in_their_common_bits():
    @kernel
    def meet(rows, left, right):
        common = intersection(load_row(rows, left), load_row(rows, right))
        return any_bits(common), count_bits(common)

    rows = np.zeros((3, 8), np.uint64)
    rows[:, 7] = 0b0111, 0b1110, 0b1000
    assert [meet(rows, 0, other) for other in range(3)] == [(True, 3), (True, 2), (False, 0)]


def test_a_call_leaves_no_reference_behind():
    same, add, values = kernel(echo), kernel(total), np.arange(3)
    assert (same(None), add(values)) == (None, 6)
    before = [sys.getrefcount(each) for each in (None, values, values.dtype)]
    for _ in range(1000):
        same(None), add(values)
    after = [sys.getrefcount(each) for each in (None, values, values.dtype)]
    assert np.allclose(before, after, rtol=0, atol=100)


def test_a_kernel_that_fails_raises():
    @kernel
    def last(values, step):
        for at in range(0, len(values) + BOUNDS_CHECKED, step):
            value = values[at]
        return value

    with pytest.raises(IndexError if BOUNDS_CHECKED else RuntimeError, match="last"):
        last(np.arange(3), int(BOUNDS_CHECKED))


def test_code_that_needs_numba_in_the_process_is_not_kept():
    @kernel
    def scale(value, exponent):
        return np.ldexp(value, exponent)

    assert scale(1.5, 2) == 6
    assert "numba_ldexp" in Compiler.obstacle
    Compiler.obstacle = None


def test_a_method_is_that_of_its_owner_or_else_the_declared_one(jit):
    compiled, values = jit(second), np.array([1, 4])
    assert (compiled(Scaled(values, 0.5)), compiled(Plain(values))) == (2, 4)


def test_other_threads_run_during_a_call():
    @kernel
    def await_reply(mine, theirs, also_theirs):
        mine[0] = 1
        while not theirs[0]:
            also_theirs[1] += 1  # this may alias, so the flag is read afresh

    asked, replied = np.zeros(1, np.int64), np.zeros(2, np.int64)
    thread = threading.Thread(target=await_reply, args=(asked, replied, replied), daemon=True)
    thread.start()
    while thread.is_alive():
        replied[0] = asked[0]
        thread.join(0.01)
    assert replied[0] == 1


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_forked_while_a_thread_compiles_can_compile(monkeypatch):
    compiling = threading.Event()
    monkeypatch.setattr(Compiler, "listener", lambda _: compiling.set())
    thread = threading.Thread(target=kernel(total), args=(np.arange(3.0),))
    thread.start()
    compiling.wait()
    if (child := os.fork()) == 0:
        try:
            os._exit(kernel(echo)(7))
        finally:
            os._exit(1)
    thread.join()
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7


def test_a_disabled_jit_is_refused_plainly(monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    with pytest.raises(UsageError, match="Unset NUMBA_DISABLE_JIT"):
        kernel(echo)(1)
