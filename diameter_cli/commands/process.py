"""The start and the end of the process, which are most of a run on a small graph."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

from diameter_cli.commands.worker import work_was_abandoned
from diameter_cli.io.atomic import discard_drafts


@contextmanager
def whole_process() -> Iterator[None]:
    """Around the program, when it owns the process."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        yield
    except SystemExit as end:
        if work_was_abandoned():
            discard_drafts()
            os._exit(int(end.code or 0))
        gc.freeze()
        raise


@contextmanager
def importing() -> Iterator[None]:
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
