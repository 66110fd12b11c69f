"""Counts the calls that reach the backend's engine. As a pytest plugin, it saves them in $TALLY."""

import json
import os
from collections import Counter
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest

from diameter_cli.backend import FUNCTIONS, centrality, measures


@contextmanager
def counting():
    counts = Counter()

    def counted(function, *args, **options):
        counts[function.__name__] += 1
        return function(*args, **options)

    with pytest.MonkeyPatch.context() as patch:
        for name in FUNCTIONS:
            home = measures if hasattr(measures, name) else centrality
            patch.setattr(home, name, partial(counted, getattr(home, name)))
        yield counts


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop():
    with counting() as counts:
        outcome = yield
    Path(os.environ["TALLY"]).write_text(json.dumps(counts))
    return outcome
