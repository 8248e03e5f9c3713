import datetime
import random
import zipfile

import pytest
from workbooks import DIVISION_BY_ZERO, Formula, raw_ods, raw_xlsx, write_workbook, write_zip

from hsstudio.files.table_files import read_binary_table, read_table
from solver import InputError

X, U = [-1.5, 0, 1.234, 3], [0.25, 1e-7, -3, 0.07]
POINTS = [list(point) for point in zip(X, U, strict=True)]
WAVE = [["x", "u"], *POINTS]
OTHER = [["run", "alpha"], [1, 0.5], [2, 0.75]]


@pytest.fixture(params=[".xlsx", ".xls", ".ods", ".xlsb"])
def path(request, tmp_path):
    return tmp_path / f"a{request.param}"


def remarks_on(path, **sheets):
    table = read_table(write_workbook(path, **sheets))
    assert (table.x.tolist(), table.u.tolist()) == (X, U)
    return " ".join(table.remarks)


@pytest.mark.parametrize(
    "rows",
    [
        POINTS,
        {3 + k: {7: u, 8: x} for k, (x, u) in enumerate(WAVE)},
        [{7: name, **dict(enumerate(values, 8))} for name, values in (("x", X), ("u", U))],
        [["x", "u", "later"], *([*point, Formula()] for point in POINTS)],
        [["x", "u"], [-1.5, "0,25"], *POINTS[1:]],
        [["x;u"], *([f"{x};{u}"] for x, u in POINTS)],
    ],
    ids=["bare", "moved", "in rows", "unused formulas", "a comma in text", "one column of CSV"],
)
def test_a_sheet_gives_its_points(path, rows):
    assert remarks_on(path, wave=rows) == ""


def test_a_headed_sheet_wins_and_hidden_ones_are_passed_over(path):
    assert remarks_on(path, runs=OTHER, wave=WAVE) == "The sheet 'wave' was read, and not 'runs'."
    assert "'rows' was read" in remarks_on(path, runs=OTHER, rows=[["x", *X], ["u", *U]])
    assert "'wave' was read" in remarks_on(path, notes=[["x", "u"], ["place", "speed"]], wave=POINTS, runs=OTHER)
    assert remarks_on(path, _old=[["x", "u"], [0, 9], [1, 9]], wave=POINTS) == "Hidden sheets are passed over: '_old'."
    with pytest.raises(InputError, match="Hidden sheets are passed over: '_wave'"):
        read_table(write_workbook(path, _wave=WAVE, notes=[["Hello"]]))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["x", "u"], [0, Formula()], [1, Formula()]], "Row 2: u is a formula that was never calculated. Open"),
        ([*WAVE, [Formula(), Formula()]], "Row 6: x is a formula that was never"),
        ([["x", "u"], [Formula(), Formula()], *POINTS], "Row 2: x is a formula that was never"),
        ([["x", "u"], [DIVISION_BY_ZERO] * 2, *POINTS], "Row 2: x is '#DIV/0!'"),
        ([*WAVE, [4, datetime.date(2024, 5, 1)]], "Row 6: u is 'a date"),
        ([*WAVE, [4, "1,234"]], "Row 6: u is '1,234', which is ambiguous"),
        ([*WAVE, [4, None, 5]], "Row 6: u is missing"),
    ],
)
def test_a_fault_in_the_headed_sheet_is_named_and_no_other_sheet_stands_in(path, rows, message):
    with pytest.raises(InputError, match=f"Sheet 'wave': {message}"):
        read_table(write_workbook(path, runs=OTHER, wave=rows))


@pytest.mark.parametrize("ending", [".ods", ".xlsb"])
def test_calculated_formulas_give_their_results(tmp_path, ending):
    rows = [["x", "u"], *([Formula(x), Formula(u)] for x, u in POINTS), [Formula(""), Formula("")]]
    assert remarks_on(tmp_path / f"a{ending}", wave=rows) == ""


def test_a_result_of_zero_is_doubted_where_nothing_shows_that_it_was_calculated(tmp_path):
    def read(results, calculation):
        rows = (f"<row><c><v>{x}</v></c><c><f>1-A1</f><v>{u}</v></c></row>" for x, u in enumerate(results))
        return read_table(raw_xlsx(tmp_path / "a.xlsx", "".join(rows), calculation))

    with pytest.raises(InputError, match="Row 1: u is a formula that was never calculated"):
        read([0, 0], 'fullCalcOnLoad="1"')
    assert "cell B2 has the result 0, but may never" in read([1, 0], 'fullCalcOnLoad="1"').remarks[0]
    assert "cell B1 has the result 0, but may never" in read([0, 0], "").remarks[0]
    table = read([1, 0], "")
    assert table.u.tolist() == [1, 0] and table.remarks == ()


def test_a_stray_cell_is_ignored_with_a_remark(path):
    assert "ignored, in row 60001" in remarks_on(path, wave=dict(enumerate(WAVE)) | {60_000: {255: 1}})


def test_shared_texts_come_whole(tmp_path):
    # In an .xls they run over several records, here with letters of one byte and of two.
    notes = [[f"{k}" + "aξ"[k % 2] * 900] for k in range(30)] + [["b" * 20_000]]
    assert "'wave' was read" in remarks_on(tmp_path / "a.xls", notes=notes, wave=[row[::-1] for row in WAVE])
    texts = "<sst><si><t>u</t><rPh><t>yuu</t></rPh></si><si><r><t>posi</t></r><r><t>tion</t></r></si></sst>"
    rows = "".join(
        f'<x:row><x:c t="{kind}"><x:v>{u}</x:v></x:c><x:c t="{kind}"><x:v>{x}</x:v></x:c></x:row>'
        for kind, u, x in (("s", 0, 1), ("n", 5, 0), ("n", 6, 1))
    )
    assert read_table(raw_xlsx(tmp_path / "a.xlsx", rows, sharedStrings=texts)).u.tolist() == [5, 6]


def test_repeated_cells_of_an_ods_are_spelled_out(tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="{}"/>'
    rows = "".join(f'<table:table-row table:number-rows-repeated="2">{cell.format(x)}</table:table-row>' for x in X)
    table = read_table(raw_ods(tmp_path / "a.ods", f"<table:table>{rows}</table:table>"))
    assert table.x.tolist() == table.u.tolist() == X


def test_progress_is_reported_and_can_cancel(path):
    def cancel(fraction):
        raise KeyboardInterrupt

    done = []
    read_binary_table(write_workbook(path, wave=WAVE), progress=done.append)
    assert done == sorted(done) and 0 <= done[0] < done[-1] <= 1
    with pytest.raises(KeyboardInterrupt):
        read_binary_table(path, progress=cancel)


def test_a_damaged_workbook_is_either_usable_or_refused(path):
    write_workbook(path, wave=[*WAVE, ["#", Formula(1.0), datetime.date(2024, 5, 1)]])
    if path.suffix == ".xls":
        members = {"": path.read_bytes()}
    else:
        with zipfile.ZipFile(path) as archive:
            members = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}
    chance, refused = random.Random(0), 0
    for _ in range(100):
        content = bytearray(members[name := chance.choice(list(members))])
        for _ in range(1 + len(content) // 500):
            content[chance.randrange(len(content))] = chance.choice(b"\0\1\xff-09Az")
        write_zip(path, members | {name: bytes(content)}) if name else path.write_bytes(content)
        try:
            assert len(read_table(path).x) >= 2
        except InputError:
            refused += 1
    assert refused > 10
