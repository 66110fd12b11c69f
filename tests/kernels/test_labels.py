import numpy as np
import pytest

from diameter_cli.kernels.labels import NumberLabels, ObjectLabels, TextLabels


def vertices(*numbers):
    return np.array(numbers, np.uint32)


@pytest.mark.parametrize(
    ("labels", "shown", "least"),
    [
        (NumberLabels(range(9, 13)), ["9", "10", "11", "12"], 1),
        (NumberLabels(np.array([-70, 2, 10, 2**62]), spelled=False), [-70, 2, 10, 2**62], 1),
        (TextLabels.pack(["", "ab", "é", "a"]), ["", "ab", "é", "a"], 3),
        (TextLabels.pack(["1", "10", "9", "20"], numeric=True), ["1", "10", "9", "20"], 2),
        (ObjectLabels([0, 10, 9, 20]), [0, 10, 9, 20], 2),
        (ObjectLabels([0, "b", (1, 2), 5]), [0, "b", (1, 2), 5], 2),
    ],
)
def test_every_kind_keeps_the_protocol(labels, shown, least):
    assert labels.of(vertices(0, 1, 2, 3)) == shown
    assert labels.as_text().of(vertices(0, 1, 2, 3)) == list(map(str, shown))
    assert labels.select(vertices(1, 3)).of(vertices(1, 0)) == [shown[3], shown[1]]
    assert [labels.find(label) for label in (*shown, *map(str, shown))] == [0, 1, 2, 3] * 2
    assert [labels.find(label) for label in ("x", "09", 2**80, 9.5, "\udcff")] == [None] * 5
    assert labels.least(vertices(1, 2, 3)) == least


def test_a_number_is_found_however_it_is_spelled():
    assert [NumberLabels(range(5, 99)).find(label) for label in ("7.0", "7e0", 7.0)] == [2] * 3


def test_near_matches_come_from_any_number_of_labels():
    labels = TextLabels.pack([*(f"Extra {n}" for n in range(5000)), "Kevin Bacon"])
    assert labels.near("kevin bakon")[0] == labels.near("Bacon")[0] == "Kevin Bacon"
    assert NumberLabels(np.array([1, 40, 50, 900])).near("48", 2) == ["50", "40"]
