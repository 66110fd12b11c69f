"""The checker's pair rule: d(s, t) <= d(s, c) + d(c, t), for any landmark c.

A source is cleared against a whole set of targets at once when it is cleared against the set's
greatest distance from one landmark. What that leaves is tried against each half of the set, and
in the end pair by pair. How the set is halved changes only the time taken.
"""

import numpy as np

from diameter_cli.kernels.arrays import Distance, Distances, Flags, Integers

PAIR_BY_PAIR = 2**15  # this many pairs cost about as much as the NumPy calls of one more halving


def uncleared(to_landmark: Distances, from_landmark: Distances, limit: Distance) -> Flags:
    """Which sources have a target that is farther than `limit` by way of every landmark.

    The tables have a row for each landmark, and a column for each source or for each target.
    """
    flags = np.zeros(to_landmark.shape[1], np.bool_)
    _scan(np.arange(len(flags)), to_landmark, from_landmark, limit, flags)
    return flags


def _scan(sources: Integers, near: Distances, far: Distances, limit: Distance, out: Flags) -> None:
    if not far.size:
        return
    left = ~out[sources] & _beyond(near, far, limit)
    if not left.any():
        return
    sources, near = sources[left], near[:, left]
    far = far[:, _beyond(far, near, limit)]
    if far.shape[1] == 1 or len(sources) * far.shape[1] <= PAIR_BY_PAIR:
        beyond = np.ones((len(sources), far.shape[1]), np.bool_)
        for to_c, from_c in zip(near, far, strict=True):
            beyond &= to_c[:, None] + from_c > limit
        out[sources] = beyond.any(axis=1)
        return
    widest = far[np.ptp(far, axis=1).argmax()]
    for half in np.array_split(np.argsort(-widest), 2):
        _scan(sources, near, far[:, half], limit, out)


def _beyond(these: Distances, others: Distances, limit: Distance) -> Flags:
    """Which columns of `these` no single landmark clears against all of `others`."""
    flags: Flags = (these > limit - others.max(axis=1, keepdims=True)).all(axis=0)
    return flags
