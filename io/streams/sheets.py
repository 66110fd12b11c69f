"""Which of a file's parts --sheet asks for."""

from diameter_cli.io.streams.fields import shown
from diameter_cli.kernels.errors import InputError


def find_sheet(asked: str | int, names: list[str], one: str = "sheet", many: str = "sheets") -> int:
    """A name comes before a number, as a sheet may be called 2019."""
    for simplify in (str, str.casefold) if isinstance(asked, str) else ():
        if simplify(str(asked)) in (keys := [*map(simplify, names)]):
            return keys.index(simplify(str(asked)))
    if str(asked) in map(str, range(1, len(names) + 1)):
        return int(asked) - 1
    raise InputError(f"there is no {one} {asked!r}. The {many} are {shown(', '.join(names))}")
