"""Turning bracketed lists and tables that run in rows into one point a line."""

import re

from hsstudio.tables.layout import count_named_columns, is_monotone
from hsstudio.tables.numbers import looks_numeric
from hsstudio.tables.rows import check_cell_count, find_separator, head_of, is_comment, split_line
from hsstudio.tables.table import MAX_ROWS, too_many_rows
from solver.errors import InputError

_LIST_START = re.compile(
    r"""\s*(?:\w+\s*=\s*)?(?:(?:np\.|numpy\.)?array\()?[{\[(][{\[(\s]*+(?:[-+.\d"']|[xuXU]\s*,|$)"""
)
_INNERMOST = re.compile(r"[{\[(]([^{}\[\]()]*)[}\])]")
_NAME = r"""(\w+)["']?\s*[=:]"""
_BETWEEN_LISTS = re.compile(rf"""(?:[\s,;{{}}\[\]()"']++|(?:np\.|numpy\.)?array\(|{_NAME}|[#%].*+)*+""")
_BETWEEN_CELLS = re.compile(r"\s*,\s*|\s+")
_PANDAS_HEADER = re.compile(r"([,;\t|])0\1[1]")
_MOST_ROWS = 12  # of a table that runs in rows


def without_brackets(lines: list[str]) -> tuple[list[str], bool] | None:
    """The rows of a list from Mathematica, Python or MATLAB, and whether each has kept its line; or None."""
    head = head_of(lines)
    number = next((k for k, line in head.items() if _LIST_START.match(line) or re.match(r"\s*[-+.\d]", line)), 0)
    if not number or not _LIST_START.match(head[number]):
        return None
    text = "\n".join(lines[number - 1 :]).replace("\\\n", "")
    check_cell_count(text)
    above, places, end = lines[: number - 1], [], 0
    rows: list[str] = []
    names: list[str] = []
    for match in _INNERMOST.finditer(text):
        if not _BETWEEN_LISTS.fullmatch(gap := text[end : match.start()]):
            return None
        if len(rows) > MAX_ROWS:
            raise too_many_rows()
        places.append(number := number + gap.count("\n"))
        rows.append(match[1])
        names += re.findall(_NAME, re.sub("[#%].*", "", gap))
        number, end = number + match[1].count("\n"), match.end()
    if not rows or not _BETWEEN_LISTS.fullmatch(text, end):
        return None
    if len(names) == len(rows) and count_named_columns(names) == 2:  # as in x = [0, 1] and u = [1, 0]
        rows = [f"{name}, {row.replace(';', ',')}" for name, row in zip(names, rows, strict=True)]
    elif len(names) > 1:
        raise InputError(f"It does not say which are x and u among the lists {', '.join(names[:12])}. Name them so.")
    is_matrix = len(rows) == 1  # MATLAB has one pair of brackets, and ends a row with a semicolon or a new line.
    rows = [row for row in re.split(r"[;\n]", rows[0]) if row.strip()] if is_matrix else rows
    rows = [_BETWEEN_CELLS.sub("\t", row.strip().replace("'", '"')) for row in rows]
    if is_matrix or len(set(places)) < len(places):
        header = [line for line in above if count_named_columns(re.findall(r"\w+", line)) == 2]
        return header[-1:] * (rows[0].count("\t") == 1) + rows, False
    result = above + [""] * (places[-1] - len(above))
    for place, row in zip(places, rows, strict=True):
        result[place - 1] = row
    return result, True


def transposed(lines: list[str], *, named: bool) -> list[str] | None:
    """The columns as lines, if the rows start with names such as x and u, or else are two with the first in order."""
    head = {number: line for number, line in head_of(lines).items() if not is_comment(line)}
    if len(head) > _MOST_ROWS or (separator := find_separator(head.values())) is None:
        return None
    split = [cells for number in head if (cells := split_line(lines[number - 1], separator))]
    rows = [cells for cells in split if sum(map(looks_numeric, cells[:5])) >= 2]
    titles = split[: split.index(rows[0])] if rows else []
    if len(rows) < 2 or len(titles) + len(rows) < len(split) or any(count_named_columns(t) == 2 for t in titles):
        return None
    if not (count_named_columns([cells[0] for cells in rows]) == 2 if named else _are_x_and_u(rows, titles)):
        return None
    if (width := max(map(len, rows))) > MAX_ROWS + 1:
        raise too_many_rows()
    joint = separator if separator in ";|" else "\t"
    return [joint.join(column) for column in zip(*(row + [""] * (width - len(row)) for row in rows), strict=True)]


def _are_x_and_u(rows: list[list[str]], titles: list[list[str]]) -> bool:
    """Whether there are two rows of one length, the first in order, and no title that could name their columns."""
    width = len(rows[0])
    if len(rows) != 2 or width < 3 or len(rows[1]) != width or any(len(cells) == width for cells in titles):
        return False
    return is_monotone([cell for cell in rows[0][:1000] if looks_numeric(cell)])


def with_semicolons(lines: list[str]) -> list[str] | None:
    """For `0,5, 1,25`, where only a comma with a space after it separates: the lines with semicolons for those."""
    rows = [re.split(r",\s+", line.strip()) for line in head_of(lines).values() if not is_comment(line)]
    rows = [cells for cells in rows if len(cells) > 1 or "," in cells[0]]
    with_commas = [cell for cells in rows for cell in cells if "," in cell]
    if not with_commas or len(set(map(len, rows))) > 1 or len(rows[0]) < 2:
        return None
    if not all(looks_numeric(cell) and "." not in cell for cell in with_commas):
        return None
    return [re.sub(r",\s+", ";", line) for line in lines]


def with_pandas_header(lines: list[str]) -> list[str]:
    """pandas calls unnamed columns 0 and 1. After an empty cell for its index, those cannot be a point."""
    match = len(lines) > 1 and _PANDAS_HEADER.fullmatch(lines[0])
    if match and lines[1].startswith(f"0{match[1]}"):
        return [match[1].join(("", "x", "u")), *lines[1:]]
    return lines
