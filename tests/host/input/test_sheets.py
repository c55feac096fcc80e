"""Workbooks: which sheet is read, and formulas."""

import io
import re
import time
import zipfile

import openpyxl
import pytest

from meshforest import InputError
from meshforest.host.input import read_graph
from support.tables import described

NODES = [("Id", "Label"), ("a", "Aarau"), ("b", "Bern")]
EDGES = [("from", "to", "km"), ("a", "b", 2.5)]
OLD = [("from", "to", "km"), ("a", "b", 99)]


def workbook(edit=lambda xml: xml, **sheets):
    """A sheet whose name starts with `_` is hidden. `edit` changes the XML of every part."""
    book, file, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title[0] == "_" else "visible"
        for row in rows:
            sheet.append(row)
    book.active = len(sheets) - 1
    book.save(file)
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(edited, "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name).decode()))
    return io.BytesIO(edited.getvalue())


def saving(value, recomputes=False):
    def edit(xml):
        xml = re.sub(r"</f><v\s*(/>|></v>)", f"</f><v>{value}</v>", xml)
        return xml if recomputes else xml.replace('fullCalcOnLoad="1"', "")

    return edit


def test_hidden_and_empty_sheets_are_passed_over():
    graph = read_graph(workbook(_Old=OLD, Blank=[], Edges=EDGES))
    assert (described(graph), graph.notes) == ("a b 2.5", [])
    assert described(read_graph(workbook(_Old=OLD, Edges=EDGES), sheet="_Old")) == "a b 99"


@pytest.mark.parametrize("sheet", ["Edges", "edges", 2, "2"])
def test_the_advice_names_the_sheet_that_was_read_and_the_others(sheet):
    sheets = {"_Old": OLD, "Earlier": OLD, "Edges": EDGES}
    (note,) = read_graph(workbook(**sheets)).notes
    assert note == "sheet 'Earlier': only this sheet was read; for 'Edges', use --sheet NAME"
    graph = read_graph(workbook(**sheets), sheet=sheet)
    assert (described(graph), graph.notes) == ("a b 2.5", [])


def test_a_name_comes_before_a_number():
    assert described(read_graph(workbook(**{"2023": OLD, "2024": EDGES}), sheet=2024)) == "a b 2.5"
    assert described(read_graph(workbook(**{"2": EDGES, "1": OLD}), sheet="2")) == "a b 2.5"
    assert described(read_graph(workbook(**{"2": EDGES, "1": OLD}), sheet=2)) == "a b 99"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"sheet": 3}, "there is no sheet 3; it has 'Nodes', 'Edges'"),
        ({"weight": "km"}, "sheet 'Nodes': there is no weight .*; for 'Edges', use --sheet"),
        ({"format": "points"}, "sheet 'Nodes': no column .*; for 'Edges', use --sheet"),
    ],
)
def test_a_refusal_names_the_sheets(options, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(workbook(Nodes=NODES, Edges=EDGES), **options)


def test_only_a_workbook_has_sheets():
    for given in (io.StringIO("a b"), [("a", "b")]):
        with pytest.raises(InputError, match="--sheet does not apply"):
            read_graph(given, sheet=1)


@pytest.mark.parametrize("edit", [lambda xml: xml, saving(0, recomputes=True)])
@pytest.mark.parametrize(
    ("rows", "options", "cell"),
    [
        ([("from", "to", "flow"), ("a", "b", "=1+1")], {}, "C2"),
        ([("from", "to", "km", "lanes"), ("a", "b", "=1+1", 2)], {"weight": "km"}, "C2"),
        ([("a", "b"), ("=A1&B1", "c")], {}, "A2"),
        ([("a", "b"), ("=B1", "c")], {}, "A2"),
        ([(0, 2), ("=B1", 0)], {"format": "distances"}, "A2"),
        ([("x", "y"), (1, "=A2")], {"format": "points"}, "B2"),
    ],
)
def test_a_formula_with_no_saved_value_is_refused(rows, options, cell, edit):
    with pytest.raises(InputError, match=f"cell {cell} holds a formula with no saved value"):
        read_graph(workbook(edit, Roads=rows), **options)


def test_a_formula_that_is_saved_or_unused_is_no_fault():
    rows = [("from", "to", "km"), ("a", "b", "=1+1")]
    for value in (2, 0):
        assert described(read_graph(workbook(saving(value), Roads=rows))) == f"a b {value}"
    rows = [("from", "to", "route", "km"), ("a", "b", "=A2&B2", 3)]
    assert described(read_graph(workbook(Roads=rows))) == "a b 3"
    with pytest.raises(InputError, match="no weight column 'miles'"):
        read_graph(workbook(Roads=rows), weight="miles")
    rows = [("from", "to", "weight", "twice"), ("a", "b", 3, "=2*C2")]
    assert described(read_graph(workbook(Roads=rows))) == "a b 3"


def test_a_workbook_costs_what_its_filled_cells_cost():
    book, file = openpyxl.Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.append(("from", "to", "km"))
    sheet["XFC1"] = "checked"
    for row in range(2, 1002):
        for column, value in enumerate((f"a{row}", "b", row), 1):
            sheet.cell(row, column, value)
        sheet.cell(row, 16384).number_format = sheet.cell(1000 * row, 1).number_format = "0.00"
    book.save(file)
    start = time.process_time()
    graph = read_graph(io.BytesIO(file.getvalue()))
    assert time.process_time() - start < 2
    assert (graph.weights, graph.notes) == (list(range(2, 1002)), [])


def test_an_empty_cell_keeps_the_place_of_those_with_no_address():
    def unaddressed(xml):
        return re.sub('<c r="B2".*?</c><c r="C2"', '<c r="B2"/><c', xml)

    file = workbook(unaddressed, Roads=[("from", "kind", "to"), ("a", "road", "b")])
    assert described(read_graph(file)) == "a b 1"
