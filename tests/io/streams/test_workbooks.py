"""Excel and OpenDocument sheets go through the rules of any table."""

import io
import re
import sys
import zipfile

import openpyxl
import pytest
from odf import opendocument, table, text

from diameter_cli.io import memory
from diameter_cli.io.options import Edition
from diameter_cli.io.streams import workbooks
from diameter_cli.kernels.errors import UsageError
from tests.io.checks import arcs_of, expected_arcs, load, noted, refused, spelled

EDGES = [["Source", "Target", "Weight"], [1, 2, 0.5], [2, 3.0, 4]]
NODES = [["Id", "Label"], [1, "Ann"], [2, "Bo"]]


def workbook(corner=(1, 1), merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                sheet.cell(corner[0] + down, corner[1] + across, cell)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        workbook((3, 2), A=[["Survey of 2019"], [], *EDGES]),
        workbook(A=NODES, B=[], C=EDGES),
        workbook(A=[["1,2,0.5"], ["2,3,4"]]),
        workbook((2, 2), A=[[None, 1, 2, 3], [1, None, 0.5], [2, 0.5, None, 4], [3, None, 4]]),
    ],
    ids=["a title", "several sheets", "pasted text", "a matrix"],
)
def test_the_graph_is_found_in_a_workbook(tmp_path, data):
    assert arcs_of(load(tmp_path, data, weighted=True)) == spelled("1-2:0.5 2-3:4")


def test_a_sheet_is_chosen_by_name_or_number(tmp_path):
    data = workbook(**{"old": EDGES, "1": [["a", "b"]], "New": [["c", "d"]]})
    assert noted(load(tmp_path, data), "'old' was read, and not '1, New'. Use --sheet")
    for sheet, edge in (("1", "a-b"), (2, "a-b"), ("3", "c-d"), ("new", "c-d")):
        assert arcs_of(load(tmp_path, data, sheet=sheet)) == spelled(edge)
    assert "The sheets are 'old, 1, New'" in refused(tmp_path, data, sheet=4).cause


def test_an_error_names_the_sheet_and_the_row(tmp_path):
    data = workbook((4, 3), Links=[*EDGES, ["two\nlines", 1, 1], [None, None, 1]])
    assert "(sheet 'Links'), line 8: an end of the edge is missing" in str(refused(tmp_path, data))


def test_two_far_cells_are_refused_and_take_no_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file := io.BytesIO())
    assert "far apart" in refused(tmp_path, file.getvalue()).cause


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not cap a process")
def test_a_sheet_may_take_no_more_memory_than_is_free(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 100_000_000)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["J1000000"] = 1
    book.save(file := io.BytesIO())
    assert "more than 100 MB" in refused(tmp_path, file.getvalue()).cause


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED", 1000)
    assert "unpacks to more" in refused(tmp_path, workbook(A=EDGES)).cause


def test_another_office_document_is_refused_by_name(tmp_path):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name in ("[Content_Types].xml", "word/document.xml"):
            archive.writestr(name, "")
    assert "Word" in refused(tmp_path, file.getvalue()).cause


def test_a_missing_extra_gives_the_command_that_installs_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(UsageError, match=r"pip install '\.\[excel\]'"):
        load(tmp_path, workbook(A=EDGES))


def open_document(rows):
    """A cell is its text, or else its text and its attributes."""
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet := table.Table(name="A"))
    for cells in rows:
        sheet.addElement(row := table.TableRow())
        for cell in cells:
            words, attributes = (cell, {}) if isinstance(cell, str) else cell
            row.addElement(element := table.TableCell(**attributes))
            if words:
                element.setAttribute("valuetype", "string")
                element.addElement(text.P(text=words))
    book.save(file := io.BytesIO())
    return file.getvalue()


def rewritten(data, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as book,
        zipfile.ZipFile(file := io.BytesIO(), "w") as copy,
    ):
        for name in book.namelist():
            copy.writestr(name, re.sub(old, new, book.read(name)))
    return file.getvalue()


TAGS = [("#ai", "#ml"), ("#ml", "Room # 2"), ("%b", "#ai"), ("7 #x", '"%b"')]


@pytest.mark.parametrize(
    "heading",
    [
        [],
        [["source", "target"]],
        [["#source", "target"]],
        [["# Nodes: 6", "Edges: 4"], ["#Drawn by Ann"]],
    ],
)
def test_a_label_in_a_cell_opens_no_comment(tmp_path, heading):
    data = workbook(A=[*heading, *TAGS[:2], ["# the rest"], *TAGS[2:]])
    assert arcs_of(load(tmp_path, data)) == expected_arcs(TAGS, False)


def test_a_commented_header_of_any_words_is_no_edge(tmp_path):
    data = workbook(A=[["#who", "whom"], ["a", "b"], ["b", "c"]])
    assert arcs_of(load(tmp_path, data)) == spelled("a-b b-c")


def test_the_second_edition_took_such_labels_for_comments(tmp_path):
    data = workbook(A=[["source", "target"], ["a", "#b"], ["#b", "c"]])
    assert arcs_of(load(tmp_path, data, edition=Edition.SECOND)) == spelled("a-#b")


@pytest.mark.parametrize(
    "data",
    [
        workbook(
            (2, 2),
            ["B2:C3", "B5:B7", "C7:C8"],
            A=[["Ties"], [], ["source", "target"], ["a", "b"], [None, "c"], [None, "d"], ["e"]],
        ),
        open_document(
            [
                ["source", "target"],
                [("a", {"numberrowsspanned": 3}), "b"],
                ["", "c"],
                ["", ("d", {"numberrowsspanned": 2})],
                ["e", ""],
            ]
        ),
    ],
    ids=["xlsx", "ods"],
)
def test_a_merged_cell_stands_in_each_of_its_rows(tmp_path, data):
    assert arcs_of(load(tmp_path, data)) == spelled("a-b a-c a-d e-d")


def test_a_header_of_two_rows_is_not_made_an_edge(tmp_path):
    rows = [["source", "target", "length"], [None, None, "km", "miles"], ["a", "b", 8, 5]]
    assert refused(tmp_path, workbook(merged=["A1:A2", "B1:B2", "C1:D1"], A=rows)).line == 2


FORMULAS = workbook((1, 2), A=[["source", "target"], ["a", "b"], ["=C2", "=B2&1"], ["c", "d"]])
NO_VALUE = rb"<v ?/>|<v></v>"


@pytest.mark.parametrize(
    ("data", "cell"),
    [
        (FORMULAS, "B3"),
        (rewritten(FORMULAS, NO_VALUE, b"<v>0</v>"), "B3"),
        (workbook(A=[[None, *"abc"], ["a", 0, 1, 0], ["b", "=C2", 0, 1], ["c", 0, 1, 0]]), "B3"),
        (
            open_document([["u", "v"], ["a", "b"], [("", {"formula": "of:=[.B2]"})], ["c", "d"]]),
            "A3",
        ),
    ],
    ids=["left out", "zeros", "a matrix", "ods"],
)
def test_a_formula_with_no_saved_value_is_an_error(tmp_path, data, cell):
    error = refused(tmp_path, data)
    assert (error.line, f"formula in {cell} has no saved value" in error.cause) == (3, True)
    assert load(tmp_path, data, edition=Edition.SECOND).edges >= 2


def test_a_formula_that_is_saved_or_not_needed_does_no_harm(tmp_path):
    assert arcs_of(load(tmp_path, rewritten(FORMULAS, NO_VALUE, b"<v>7</v>"))) == spelled("a-b c-d")
    rows = [["u", "v", "km"], ["a", "b", "=1+1"], ["b", "c", 3], ["=COUNTA(A2:A3)"]]
    graph = load(tmp_path, workbook(A=rows))
    assert (arcs_of(graph), noted(graph, "formula in C2")) == (spelled("a-b b-c"), True)
    assert "formula in C2" in refused(tmp_path, workbook(A=rows), weighted=True).cause
    assert "formula in C2" in refused(tmp_path, workbook(A=rows), columns=["u", "km"]).cause


def test_the_chosen_sheet_is_recorded(tmp_path):
    assert ("sheet", "C") in load(tmp_path, workbook(A=NODES, C=EDGES)).reading.guesses
