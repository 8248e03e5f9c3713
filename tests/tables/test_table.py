import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hsstudio import read_table
from hsstudio.tables import text as text_tables
from hsstudio.tables.text import parse_table
from solver.errors import InputError


def octave(kind="matrix", **variables):
    return "".join(f"# name: {name}\n# type: {kind}\n# rows: 1\n{rows}\n\n\n" for name, rows in variables.items())


POINTS = [[-1.5, 0, 2], [0.25, 1, -3]]
FORMS = {
    "clean": "x,u\n-1.5,0.25\n0,1\n2,-3\n",
    "pasted": "\ufeffx\tu\r\n-1.5\t0.25\r\n0\t1\r\n2\t-3",
    "aligned": "  x (m)   u (m/s)\n -1.5   0.25\n  0     1\n  2    -3\n",
    "padded with tabs": "x\t\tu\n-1.5\t0.25\n0\t\t1\n2\t\t-3\n",
    "semicolons": "x;u\n-1,5;0,25\n0;1\n2;-3\n",
    "decimal commas between spaces": "-1,5 0,25\n0,0 1,0\n2,0 -3,0\n",
    "quoted decimal commas": '"x","u"\n"-1,5","0,25"\n0,1\n2,-3\n',
    "spaced commas": "-1.5 , 0.25\n0 , 1\n2 , -3\n",
    "title and settings": "Run 3, second try\ndx,0.01\n\nx,u\nm,m/s\n-1.5,0.25\n0,1\n2,-3\n",
    "title without header": "My first wave\n-1.5 0.25\n0 1\n2 -3\n",
    "comments": "# u against x\n% 1,2\n-1.5,0.25 # foot\n# 7,7\n0,1\n2,-3\n",
    "commented header": "# u,x\n0.25 -1.5\n1 0\n-3 2\n",
    "unknown names": "Ort,Höhe\n-1.5,0.25\n0,1\n2,-3\n",
    "one known name": "Height,X\n0.25,-1.5\n1,0\n-3,2\n",
    "x and y": "y,x\n0.25,-1.5\n1,0\n-3,2\n",
    "u before x": "U(x),X\n0.25,-1.5\n1,0\n-3,2\n",
    "a derivative beside u": "x_0,u_x,u\n-1.5,7,0.25\n0,7,1\n2,7,-3\n",
    "pandas index": ",x,u\n0,-1.5,0.25\n1,0,1\n2,2,-3\n",
    "R index": '"x" "u"\n"1" -1.5 0.25\n"2" 0 1\n"3" 2 -3\n',
    "index named #": "#,u,x\n1,0.25,-1.5\n2,1,0\n3,-3,2\n",
    "index without header": "1,-1.5,0.25\n2,0,1\n3,2,-3\n",
    "empty rows and columns": ",,,\n,x,u,\n,-1.5,0.25,\n,,,\n\n,0,1,\n,2,-3,\n",
    "notes": 'x,u,note\n-1.5,0.25,"two\nlines"\n0,1\n2,-3,end\n',
    "descending": "2,-3\n0,1\n-1.5,0.25\n",
    "shuffled with a repeat": "x,u\n0,1\n2,-3\n0,1\n-1.5,0.25\n",
    "typographic": "x,u\n−1.5,2.5D-1\n０,+1.\n2\xa0,–3\n",
    "markdown": "```\n| x | u |\n|---|---|\n| -1.5 | 0.25 |\n| 0 | 1 |\n| 2 | -3 |\n```\n",
    "fractions": "-3/2\t1/4\n0\t1\n4/2\t-3\n",
    "Fortran's long exponent": "-0.15E+01 0.25+000\n0.0E+00 0.1+001\n0.2E+01 -0.3E+01\n",
    "Mathematica's numbers": "-1.5`,2.5*^-1\n0.,1.`16.\n2,-0.3×10^1\n",
    "Mathematica's lines": "{-1.5, 0.25}\n{0, 1}\n{2, -3}\n",
    "Mathematica's list": "data = {{-3/2, 1/4}, {0,\n 1}, {2, -3}};",
    "Python's tuples": "[(-1.5, 0.25), (0, 1), (2, -3)]",
    "numpy's print": "[[-1.5   0.25]\n [ 0.    1.  ]\n [ 2.   -3.  ]]",
    "numpy's repr": "array([[-1.5 ,  0.25],\n       [ 0.  ,  1.  ],\n       [ 2.  , -3.  ]])",
    "MATLAB's matrix": "A = [-1.5 0.25; 0 1; 2 -3];",
    "named lists": "u = np.array([0.25, 1, -3])\nx = np.array([-1.5, 0, 2])\n",
    "JSON": '{"u": [0.25, 1, -3], "x": [-1.5, 0, 2]}',
    "names in a list": "{{u, x}, {0.25, -1.5}, {1, 0}, {-3, 2}}",
    "a header above a list": "# u x\n[[0.25, -1.5], [1, 0], [-3, 2]]",
    "rows": "-1.5 0 2\n0.25 1 -3\n",
    "rows in braces": "{{-1.5, 0, 2}, {0.25, 1, -3}}",
    "named rows": "A wave\nu (m/s);0,25;1;-3\n;;;\nx (m);-1,5;0;2\n",
    "comma and space": "x, u\n-1,5, 0,25\n0, 1\n2,0, -3\n",
    "pandas index and numbers for names": ",0,1\n0,-1.5,0.25\n1,0,1\n2,2,-3\n",
    "Octave's rows": octave(u=" 0.25 1 -3", alpha=" 0.5", x=" -1.5 0 2"),
    "Octave's columns": octave(x=" -1.5\n 0\n 2", u=" 0.25\n 1\n -3"),
    "Octave's matrix": octave(A=" -1.5 0.25\n 0 1\n 2 -3"),
    "solved points": "x,u,F,G\n-1.5,0.25,0,0\n0,1,1,1\n2,-3,2,2\n",
    "solved nodes": "xi,y,U,V,H\n0,-1.5,0.25,0,0\n1,0,1,1,1\n2,0,1,2,2\n3,2,-3,3,3\n",
}


def points(text):
    return [column.tolist() for column in parse_table(text)[:2]]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_points(form):
    assert points(FORMS[form]) == POINTS


def test_only_doubtful_forms_draw_a_remark():
    doubtful = {"title and settings", "rows", "rows in braces", "comma and space", "shuffled with a repeat"}
    assert {form for form in FORMS if "solved" not in form and parse_table(FORMS[form]).remarks} == doubtful


@pytest.mark.parametrize(
    ("text", "x", "remark"),
    [
        ("# t=0\n0 0\n1 2\n2 0\n\n# t=1\n0.5 0\n1.5 1\n", [0, 1, 2], "line 7, so only the first block, lines 2 to 4"),
        ("0 0\n1 2\n2 0\n0.5 0\n1.5 1\n", [0, 0.5, 1, 1.5, 2], "2 in line 3 to 0.5 in line 4"),
        ("0,1\n-0.9,0.0\n0.1,1.5\n0.6,0.75\n", [-0.9, 0.1, 0.6], "Line 1 was skipped as the column names"),
        ("0,1\n0.5,0.0\n1.0,1.5\n1.5,0.75\n", [0, 0.5, 1, 1.5], "Line 1 was read as the point (0, 1)"),
        ("3 0.00\n-1.0 0.0\n0.0 1.5\n1.25 0.125\n", [-1, 0, 1.25], "Line 1 was skipped as a count"),
        ("1.5a,2b\n0,0\n1,1\n", [0, 1], "Line 1 was skipped"),
        ("0,0\n1,1\n2,-9999\n3,1\n4,0\n", [0, 1, 2, 3, 4], "Line 3 has u = -9999"),
        ("x,u,F,G\n0,0,0,0\n1,1,3,3\n", [0, 1], "energy 1, while their F gives 3"),
        ("0,1\n0.5,0.7\n1.5,0.2\n2.5,0\n", [0, 0.5, 1.5, 2.5], ""),
        ("0 0\n1 1\n\n2 0\n3 1\n", [0, 1, 2, 3], ""),
        ("0 1 2 3\n5 7 6 5\n", [0, 1, 2, 3], ""),
        ("x,0,1\nu,5,7\n", [0, 1], ""),
        ("u = [1; 2]\nx = [5; 6]", [5, 6], ""),
        ("0 1 2\n1 2 3\n", [1, 2], "read as a row number"),
        ("id,x,u\n1,1,5\n2,3,6\nTotal,4,11\nMean:,2,5.5\n", [1, 3], "ended above line 4, which is labelled 'Total'"),
        ("x,u\n1,5\n2,6\n4,1\n7,12\n", [1, 2, 4, 7], "Line 5 was kept, though it holds the sums"),
        ("kind,x,u\nmean,1,5\nmean,3,6\n", [1, 3], ""),
        ("0, 1\n3, 0\n2, 0.25\n1, 0.5\n", [0, 1, 2, 3], "from 3 in line 2 to 2 in line 3"),
        (octave(a=" 0 1 2", b=" 1 0.5 0.25"), [0, 1, 2], "a was read as x, and b as u"),
    ],
)
def test_a_line_that_is_dropped_or_unlike_the_rest_is_named(text, x, remark):
    table = parse_table(text)
    assert table.x.tolist() == x and len(table.remarks) == bool(remark) and remark in "".join(table.remarks)


def test_points_that_were_clicked_on_a_plot_are_sorted():
    table = parse_table("0, 1\n1.02, 0.7\n1.01, 0.5\n2, 0.25\n3, 0\n")
    assert (table.x.tolist(), table.u.tolist()) == ([0, 1.01, 1.02, 2, 3], [1, 0.5, 0.7, 0.25, 0])
    assert "first column was read as x" in table.remarks[0] and "1.02 in line 2 to 1.01 in line 3" in table.remarks[1]


def test_the_factor_above_a_matrix_applies_to_both_columns():
    table = parse_table("ans =\n\n   1.0e-03 *\n\n         0    1.0000\n    2.0000    0.5000\n")
    assert (table.x.tolist(), table.u.tolist()) == ([0, 0.002], [0.001, 0.0005])
    assert table.remarks == ("x and u were multiplied by 0.001, the factor in line 3.",)


@pytest.mark.parametrize("text", ["0;1.234,5\n1.000;2", '0,"1,234.5"\n"1,000",2', "0\t1 234,5\n1 000\t2"])
def test_grouped_thousands(text):
    assert points(text) == [[0, 1000], [1234.5, 2]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n\n", "empty"),
        ("x,u\n", "no rows"),
        ("a = [0, 1]\nb = [1, 0]", "among the lists a, b"),
        ("0 1\n1 1/0\n", "Line 2: u .* not finite"),
        ("x,0,1,2\nu,5,7\n", "Column 4: u is missing"),
        ("{{0, 1}, {1, a}, {2, 0}}", "Item 2: u is 'a'"),
        ("x\n1\n2\n", "Line 2 does not hold two numbers"),
        ("x,u\n0,1\n0,1\n", "at least two"),
        ("x,u\n0,1\n\n1,2\n0,3\n", "Line 2 and line 5 give two different u at x = 0"),
        ("x,u\n0,1\n1,nan\n", "Line 3: u is 'nan', which is not finite"),
        ("x,u\n0,1\n1e999,0\n", "Line 3: x .* not finite"),
        ("x,u\n0,1\n1,\n2,0\n", "Line 3: u is missing"),
        ("x,u\n0,1\n#N/A,5\n2,0\n", "Line 3: x is '#N/A'"),
        ("x,u\n0,1\n1_0,2\n2,0\n", "Line 3: x .* not a number"),
        ("x,u\n#N/A,#N/A\n0,1\n2,0\n", "Line 2: x is '#N/A'"),
        ("x =\n 0 1 2\nu =\n 1.0e+03 *\n 1 2 3\n", "Line 4 has the scale factor 1.0e.03 for only some"),
        (" Columns 1 through 2\n 0 1\n 5 6\n Columns 3 through 4\n 2 3\n 7 8\n", "Line 1 .* blocks of columns"),
        (octave("double_range", x="0 1 0.5", u="0 4 2"), "Octave.*csvwrite"),
        ("O,1\n1,2\n2,0\n", "Line 1: x is 'O'"),
        ("x,u\n0,1\n1,2\nTotal,3\n", "Line 4: x is 'Total'"),
        ("x,u\n0,0,5\n1,1,5\n", "Line 2 has 3 columns.*decimal commas"),
        ("0,5,1,5\n1,5,2,5\n", "Line 1 has 4 columns.*ambiguous"),
        ("x u F\n0 1 2\n1 2\n2 0 3\n", "Line 3 has 2 columns"),
        ("0\t1,234\n1\t2\n", "Line 1: u is '1,234', which is ambiguous"),
        ("0;0,5\n1;1.5\n", "Line 2: u .* decimal point"),
        ("0,0\n1,1\n0.5,2\n", "Line 3.*ambiguous"),
        ("u z\n0 1\n1 2\n", "Line 1.*ambiguous"),
        ("x,u,u\n0,1,2\n1,2,3\n", "Line 1: more than one column"),
        ("x,a,b\n0,1,2\n1,2,3\n", "Line 1.*which column is u"),
        ("x,#\n0,1\n1,2,3\n", "Line 1.*which column is u"),
        ("index,u\n0,1\n1,2\n", "Line 1.*which column is x"),
        ('x,u,note\n0,1,a\n1,2,"b\n2,0,c\n', "Line 3 has a quotation mark"),
    ],
)
def test_a_bad_table_is_refused_with_line_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_table(text)


def test_a_file_is_decoded_and_named_in_messages(tmp_path):
    path = tmp_path / "wave.txt"
    path.write_text(FORMS["semicolons"], encoding="utf-16")
    np.testing.assert_array_equal(read_table(path), POINTS)
    path.write_text("x,u\n0,1\n1,oops\n2,0\n")
    with pytest.raises(InputError, match=r"wave\.txt: Line 3"):
        read_table(path)


def test_the_limit_counts_rows_only(monkeypatch):
    monkeypatch.setattr(text_tables, "MAX_ROWS", 3)
    assert points(FORMS["empty rows and columns"]) == points(FORMS["comments"]) == POINTS
    with pytest.raises(InputError, match="too many rows"):
        parse_table(FORMS["clean"] + "3,0\n")


numbers = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-9, 9).map(float)


@given(
    wave=st.dictionaries(numbers, numbers, min_size=2, max_size=6),
    dialect=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", " .", " ,", "|."]),
    header=st.sampled_from(["x u", "U X", "index x u", "u n x", None]),
    title=st.sampled_from(["", "A title, of sorts\n", "# 1 2\n\n"]),
    line_end=st.sampled_from(["\n", "\r\n", "\n\n"]),
    descending=st.booleans(),
)
def test_saved_points_come_back_exactly(wave, dialect, header, title, line_end, descending):
    separator, mark = dialect
    names = (header or "x u").split()
    lines = [separator.join(names)] if header else []
    for index, (x, u) in enumerate(sorted(wave.items(), reverse=descending)):
        cells = {"x": f"{x:.17e}", "u": f"{u:.17g}"}
        lines.append(separator.join(cells.get(name.lower(), str(index)).replace(".", mark) for name in names))
    assert points(title + line_end.join(lines)) == [sorted(wave), [wave[x] for x in sorted(wave)]]


@settings(max_examples=200)
@given(st.sampled_from(list(FORMS.values())), st.integers(0, 60), st.text('0159.,;\t\n "#xu-e\0', max_size=4))
def test_a_damaged_table_is_either_usable_or_refused(text, place, damage):
    try:
        x, u, *_ = parse_table(text[:place] + damage + text[place + 1 :])
    except InputError:
        return
    assert len(x) == len(u) >= 2
    assert (np.diff(x) > 0).all()
    assert np.isfinite(u).all()
