"""Jobs on the workers of a Dask cluster.

A task runs its job in a process of its own, as a local batch does, so that a dataset which crashes
or hangs takes no worker with it. When a worker dies, Dask gives its tasks to another.
"""

import os
import time
from collections import deque
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from diameter_cli.algorithms.multisource.connection import Scheduler
from diameter_cli.batch.jobs import Job, Row, Status
from diameter_cli.batch.processes import OnState, Outcomes, Process

_POLL = 0.05


def run_on(
    scheduler: Scheduler, jobs: Sequence[Job], at_once: int | None, on_state: OnState
) -> Outcomes:
    """Yield each outcome as it arrives. Without `at_once`, each worker thread takes a job."""
    client, topic = scheduler.client, f"diameter-{os.urandom(8).hex()}"
    client.subscribe_topic(topic, lambda event: on_state(jobs[event[1][0]], event[1][1]))
    waiting = deque(enumerate(jobs))
    running: dict[Any, Job] = {}
    while waiting or running:
        threads = sum(scheduler.threads().values())
        while waiting and len(running) < min(threads, at_once or threads):
            index, job = waiting.popleft()
            anywhere = replace(job, folder=str(Path.cwd()))
            running[client.submit(_run, anywhere, topic, index, pure=False)] = job
        time.sleep(_POLL)
        for future in [future for future in running if future.done()]:
            job = running.pop(future)
            try:
                row = future.result()
            except Exception as error:
                scheduler.threads()  # if the scheduler is gone, the dataset is not to blame
                row = job.row(Status.FAILED, scheduler.fault(error), {})
            yield job, row


def _run(job: Job, topic: str, index: int) -> Row:
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    # A worker has a thread for each of its cores, so a job takes one unless it asks for more.
    with closing(Process(threads=1)) as process:
        return process.run(
            job,
            on_state=lambda state: worker.log_event(topic, [index, state]),
            abandoned=lambda: task.state == "cancelled",
        )
