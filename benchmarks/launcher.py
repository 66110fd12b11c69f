"""Run one command and record its cost: `launcher.py REPORT LIMIT COMMAND...`.

A child's `ru_maxrss` starts at the size of the process that started it. So commands are started
from this small one, of about 10 MB, and not from the benchmark, which holds whole graphs.
"""

# ruff: noqa: PTH123  (pathlib would add to the size that every child inherits)

import os
import signal
import sys
import time

SAMPLE_SECONDS = 0.05


def anonymous_bytes(pid: int) -> int:
    """Resident memory that no file backs. The kernel keeps no peak of it, so it is sampled."""
    with open(f"/proc/{pid}/status") as status:
        return sum(int(line.split()[1]) * 1024 for line in status if line.startswith("RssAnon"))


def main(report: str, limit: str, *command: str) -> None:
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGCHLD])
    started = time.perf_counter()
    pid = os.posix_spawn(command[0], command, os.environ, setsigmask=())
    anonymous, late = 0, False
    while not signal.sigtimedwait([signal.SIGCHLD], SAMPLE_SECONDS):
        anonymous = max(anonymous, anonymous_bytes(pid))
        if late := time.perf_counter() - started > float(limit):
            os.kill(pid, signal.SIGKILL)
            break
    _, status, usage = os.wait4(pid, 0)
    seconds = time.perf_counter() - started
    code = os.waitstatus_to_exitcode(status)
    with open(report, "w") as out:
        print(seconds, code, int(late), usage.ru_maxrss * 1024, anonymous, file=out)


if __name__ == "__main__":
    main(*sys.argv[1:])
