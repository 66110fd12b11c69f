"""Write the proof of a result, and check one without trusting the solver or the file.

May import the rest of `api`, and the layers under it.
"""

from diameter_cli.api.certificates.verifying import Verdict, verify
from diameter_cli.api.certificates.writing import read_certificate, write_certificate

__all__ = ["Verdict", "read_certificate", "verify", "write_certificate"]
