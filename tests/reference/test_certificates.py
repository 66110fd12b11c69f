"""True certificates of the first release, whose files later releases guessed differently."""

import os
from pathlib import Path

import pytest

from tests.commands.program import record

if not os.environ.get("DIAMETER_REFERENCE"):
    pytest.skip("DIAMETER_REFERENCE is not set", allow_module_level=True)

FOLDER = Path(os.environ["DIAMETER_REFERENCE"], "misread", "certificates")
PROOFS = sorted(file for file in FOLDER.iterdir() if file.suffix == ".json")


@pytest.mark.parametrize("proof", PROOFS, ids=lambda proof: proof.stem)
def test_an_old_certificate_verifies_against_its_file(proof):
    assert record("verify", proof.with_suffix(""), proof)["valid"]
