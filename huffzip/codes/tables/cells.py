"""Text as rows of cells.

The csv module will not do: it hides whether a space was quoted, and misreads a quote as a symbol.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from huffzip.codes.digits import quoted
from huffzip.codes.tables.entries import WEIGHT_TITLE, Row, is_number, numbers_in, require_rows

_DELIMITERS = "\t;,|│=: "  # a line such as `a;0,5` has two, and the earlier is the likelier
# A comment, a fence, a rule, or the line by which Excel declares its delimiter.
_REMARK = re.compile(r"#+\s.*|```\w*|(?:[-=:+|─-╿ ]*[-=─━═]){3}[-=:+|─-╿ ]*|(?::?-+:?){2}|sep=.?")
_CAPTION = re.compile(r"(Table|Exercise|Problem|Example|Question|Figure|Task|Source) \d[\d.:]*")
_SENTENCE = re.compile(r"[A-Z].* (of|by|the|for|with|in|from) .+|[A-Z]\w+[,:] .*[a-z]{3}.*|My .*")
_TEX = re.compile(r"(?s)\A.*\\begin\{\w+\}(\{[^{}]*\})?|\\end\{.*|\\(hline|[a-z]+rule)|\$")
_EMPHASIS = re.compile(r"(\*\*|`|\$)(.+)\1")


def without_tex(text: str) -> str:
    """A table or a matrix in TeX, as a plain one. Other text is left as it is."""
    text = re.sub(r"""\$([^$"'\n]*[\d}])\$""", r"\1", text)
    if "&" not in text or not re.search(r"\\begin\{|& ?\S*\d\S* ?\\\\", text):
        return text
    return re.sub(r"\\\\[ \t]*(\r?\n)?", "\n", _TEX.sub("", text)).replace("&", "\t")


def find_delimiters(text: str) -> list[str]:
    """The likeliest delimiter among those that cut most of the first rows in two. If that is a
    comma which may be a decimal one, as in `a 0,5`, its rival follows."""
    if declared := re.match(r'"?sep=(.)"?[\r\n]|[^\d,]*(?:0,\d+\s*[\r\n]){2,}(0,\d+)?$', text):
        return [declared[1] or ";"]  # the latter for one column, of decimal commas
    scores = {}
    for delimiter in _DELIMITERS:
        rows = [[*filter(None, row.cells)] for row in islice(table_rows(text, delimiter), 200)]
        if any(is_number(cell) for cells in rows if len(cells) > 1 for cell in cells):
            scores[delimiter] = sum(len(cells) > 1 for cells in rows)
    least = max(scores.values(), default=0) // 2 + 1
    if " " in scores and len(re.findall(r"[^\r\n]+", text[:2000])) < 8:
        least = min(least, 2)  # spaces cut the titles too, which may outnumber two long rows
    best, *others = [each for each in scores if scores[each] >= least] or [","]
    ending = "\n".join(re.findall(r"[^\r\n]*\d[^\r\n]*", text[-1000:])[-2:])
    rival = [each for each in others if best == "," and scores[each] >= scores[best]][:1]
    if not rival or re.search(r"\D,|,\D", ending):
        return [best]
    return rival if len(re.findall(r"[ =:]0,", ending)) > 1 else [best, *rival]


def tidy(found: Iterable[Row], delimiter: str, notes: list[str]) -> list[Row]:
    """Without empty columns, remarks, or titles that could pass for rows."""
    rows = [Row(place, list(cells)) for place, cells in found]
    for _, cells in rows:
        while not cells[-1] or (len(cells) > 2 and cells[-1].isspace()):
            cells.pop()
        if len(cells) == 3 and cells[1] in ("-", "–", "=", "->", "→") and is_number(cells[2]):
            del cells[1]
    rows = [
        row for row in rows if not _REMARK.fullmatch("".join(row.cells)) or numbers_in(row.cells)
    ]
    while rows[2:] and _is_title(rows[0].cells, rows[1].cells, delimiter):
        title = rows.pop(0)
        notes += [skipped(title)] * bool(numbers_in(title.cells + rows[0].cells))
    used = {at for _, cells in rows if len(cells) > 1 for at, cell in enumerate(cells) if cell}
    for _, cells in rows:
        cells[:] = [cell for at, cell in enumerate(cells) if cell or at in used or len(used) < 2]
    return require_rows(rows)


def _is_title(cells: list[str], below: list[str], delimiter: str) -> bool:
    """Whether this is a caption or a sentence that the delimiter has cut up."""
    line = (", " if delimiter == "," else " ").join(cells)
    if len(cells) == 1 or (
        delimiter != " " and (numbers_in(cells) or not re.search(r"\w \w", line))
    ):
        return False
    if len(cells) == len(below) and WEIGHT_TITLE.fullmatch(below[0]):
        return False  # it has the symbols
    if len(cells) == 2 and re.fullmatch(r"[A-Z][a-z]{2,} \S*\d\S*", " ".join(below)):
        return False  # `Table 4`, over `Chair 9`
    headed = (
        len(cells) == len(below) and delimiter != " " and any(map(WEIGHT_TITLE.fullmatch, cells))
    )
    return not headed and bool(_CAPTION.match(line) or _SENTENCE.fullmatch(line))


def skipped(row: Row) -> str:
    return f"{row.place}, {quoted(' '.join(row.cells))}, was taken for a heading"


def table_rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that are not blank. A cell loses its padding, unless quoted or all space."""
    gap = re.escape(delimiter)
    padding = rf"[^\S\r\n{gap}]*"
    lone_quote = rf'"{padding}{gap}(?=[^"\r\n]*\d)[^"\r\n]*(?:[\r\n]|\Z)'
    in_quotes = rf'{padding}(?!{lone_quote})"([^"]*(?:""[^"]*)*)"{padding}'
    line, row = 1, Row("line 1", [])
    for match in re.finditer(rf"(?:{in_quotes}|([^{gap}\r\n]*))({gap}|\r\n?|\n|\Z)", text):
        if (cell := match[1]) is not None:
            line += len(re.findall(r"\r\n?|\n", cell))
            row.cells.append(cell.replace('""', '"'))
        elif (cell := match[2]) or delimiter != " ":
            cell = cell.strip() or cell.strip(" ") or cell[:1]
            row.cells.append(
                bare[2] if delimiter == "|" and (bare := _EMPHASIS.fullmatch(cell)) else cell
            )
        if match[3] != delimiter:
            if any(cell.strip() for cell in row.cells):
                yield row
            row = Row(f"line {(line := line + 1)}", [])
