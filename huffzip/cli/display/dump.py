"""`dump`: each part of a file as soon as it is read, as lines of text or of JSON."""

from collections.abc import Iterator, Mapping
from itertools import groupby, zip_longest
from operator import add
from textwrap import wrap

from rich.segment import Segment, Segments

from huffzip.analysis.dump.parts import BitField, Part
from huffzip.cli.display.console import WIDTH, make_console, print_json
from huffzip.text.wording import plural

_PLACE = 13  # columns
_VALUE = 23
_DEPTH = {"frame": 0, "end": 0, "fault": 0, "chunk": 1, "block": 3}  # the others are at 2
_UNPLACED = "template", "column", "checked"
_STYLE = {"fault": "bad", "checked": "good", "frame": "heading", "chunk": "heading"}


def print_part(part: Part) -> None:
    fields = [
        {"bit": field.bit, "size": field.size, "meaning": field.meaning}
        | ({"bits": field.value} if isinstance(field.value, str) else {"hex": field.value.hex()})
        | ({"path": field.path} if part.kind == "parameters" else {})
        for field in part.fields
    ]
    place = {"part": part.kind, "offset": part.offset, "stored": part.stored}
    print_json({**place, **part.facts, "fields": fields})


class DumpListing:
    def __init__(self) -> None:
        self._screen = make_console()
        self._room = max(min(self._screen.width, WIDTH) - _PLACE - 2, 2 * _VALUE - 1)
        self._started = False

    def add(self, part: Part) -> None:
        lines = [] if self._started else [("byte.bit", "what is there", "muted", "")]
        self._started = True
        bit, indent = part.facts.get("bit"), "  " * _DEPTH.get(part.kind, 2)
        place = "" if part.kind in _UNPLACED else _place(part.offset, bit)
        words = self._screen.safe(_title(part))
        title = wrap(words, self._room, initial_indent=indent, subsequent_indent=indent + "  ")
        for at, line in zip_longest([place], title, fillvalue=""):
            lines.append((at, line, _STYLE.get(part.kind, "none"), ""))
        for path, fields in groupby(part.fields, lambda field: field.path):
            heading = wrap(f"in {' / '.join(path)}" if path else "", self._room - len(indent) - 2)
            lines += [("", f"{indent}  {line}", "muted", "") for line in heading]
            lines += [line for field in fields for line in self._field(field)]
        for line in self._code(part.facts.get("codewords", {})):
            lines.append(("", line, "codeword", ""))
        style = self._screen.get_style
        segments: list[Segment] = []
        for place, text, look, meaning in lines:
            segments += Segment(f"{place:>{_PLACE}}  ", style("muted")), Segment(text, style(look))
            segments += Segment(meaning), Segment.line()
        self._screen.print(Segments(segments), crop=False)

    def _field(self, field: BitField) -> Iterator[tuple[str, str, str, str]]:
        value = field.value
        text, shown = (
            (value, len(value))
            if isinstance(value, str)
            else (value.hex(" ").upper(), 8 * len(value))
        )
        more = f" ({field.size:,} bits in all)" * (shown < field.size)
        values = wrap(text, _VALUE) + ["..."] * bool(more)
        meanings = wrap(field.meaning + more, self._room - _VALUE - 2)
        place = _place(field.bit // 8, field.bit % 8 if isinstance(value, str) else None)
        for at, cell, meaning in zip_longest([place], values, meanings, fillvalue=""):
            yield at, cell.ljust(_VALUE + 2 if meaning else 0), "codeword", meaning

    def _code(self, codewords: Mapping[int, str]) -> Iterator[str]:
        """In the order of the codewords, as many to a line as fit."""
        pairs = sorted((word, self._screen.label(symbol)) for symbol, word in codewords.items())
        cells = [f"{name} {word}" for word, name in pairs]
        width, indent = max(map(len, cells), default=0) + 2, " " * 8
        across = max((self._room - len(indent) + 2) // width, 1)
        for start in range(0, len(cells), across):
            yield (
                indent + "".join(cell.ljust(width) for cell in cells[start : start + across])
            ).rstrip()


def _place(offset: int, bit: int | None) -> str:
    return f"{offset:,}{'  ' if bit is None else f'.{bit}'}"


def _title(part: Part) -> str:
    facts = part.facts
    size = plural(facts["size"], "byte") if "size" in facts else "of unknown size"
    sizes = size + (f" in {part.stored:,}" if part.stored else "")
    match part.kind:
        case "frame":
            return f"frame {facts['number']:,}"
        case "chunk":
            how = f"model {facts['model']}, scheme {facts['scheme']}"
            return f"chunk {facts['number']:,}: {sizes}, {how}"
        case "parameters":
            return f"parameters: {plural(part.stored or 0, 'byte')}"
        case "stream":
            path = " / ".join(facts["path"])
            return f"stream {facts['number']}: {size}" + (path and f" of {path}")
        case "block":
            title = f"{facts.get('kind', 'unread')} block: {sizes}"
            if part.stored and "codewords" in facts:
                rate = facts["payload_bits"] / facts["size"]
                title += f", {len(facts['codewords'])} symbols, L = {rate:.3f}"
            return title
        case "template":
            holes = [f"<{column}>" for column in facts["columns"]]
            text = "".join(map(add, facts["literals"], [*holes, ""]))
            return f"template {facts['number']:,}, for {plural(facts['records'], 'record')}: {text}"
        case "column":
            counts = f"{plural(facts['values'], 'value')}, {facts['distinct']:,} distinct"
            return f"column <{facts['number']}>, {facts['name']}: {counts}; {facts['stored_as']}"
        case "checked":
            return "its check passes"
        case "end":
            return f"end of frame {facts['frame']:,}, which holds {size}"
        case "fault":
            return f"FAULT: {facts['message']}"
