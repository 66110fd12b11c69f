"""The source stays easy to find one's way in. `make lint` checks the imports."""

import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
FILES = [file for top in ("diameter_cli", "io", "kernels") for file in (ROOT / top).rglob("*.py")]


def test_a_folder_can_be_taken_in_at_a_glance():
    sizes = Counter(file.parent for file in FILES)
    assert {folder.name for folder, size in sizes.items() if size > 15} <= {"commands", "formats"}


def test_every_folder_says_what_lives_there():
    for folder in {file.parent for file in FILES}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_bytes())), folder


def test_no_two_public_classes_share_a_name():
    names = Counter(
        node.name
        for file in FILES
        for node in ast.parse(file.read_bytes()).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_no_kernel_has_more_than_twelve_parameters():
    kernels = [
        node
        for file in FILES
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.FunctionDef)
        and {"kernel", "inline"} & set(map(ast.unparse, node.decorator_list))
    ]
    assert len(kernels) > 100
    assert [node.name for node in kernels if len(node.args.args) > 12] == []
