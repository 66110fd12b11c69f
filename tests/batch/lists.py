"""Dataset lists for tests, and pipes that hold a dataset at the point of being read."""

import json
import os
import time
from contextlib import suppress
from pathlib import Path


def path_graph(file, diameter):
    file.write_text("".join(f"{v} {v + 1}\n" for v in range(10, 10 + diameter)))
    return file


def write_list(folder, *datasets):
    """Each dataset is a dict of keys. `path=N` stands for a file that holds a path of N edges."""
    (folder / "data").mkdir(exist_ok=True)
    text = ""
    for number, keys in enumerate(map(dict, datasets)):
        file = folder / "data" / keys.setdefault("file", f"{number}.txt")
        if "path" in keys:
            path_graph(file, keys.pop("path"))
        if keys.pop("pipe", False):
            os.mkfifo(file)
        text += "[[dataset]]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in keys.items())
    (folder / "list.toml").write_text(text)
    return folder / "list.toml"


def until(condition):
    """Wait for a true value, and return it."""
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def hold(pipe):
    """Wait until a process opens the pipe. It then waits for what is written to the result."""

    def opened():
        with suppress(OSError):
            return os.fdopen(os.open(pipe, os.O_WRONLY | os.O_NONBLOCK), "w")

    return until(opened)


def saved(results: Path):
    return [json.loads(line) for line in results.read_text().splitlines()]
