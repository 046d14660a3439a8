"""`code check`: its verdicts as a report or as JSON."""

from collections.abc import Iterable
from fractions import Fraction

from rich.table import Column, Table
from rich.text import Text

from huffzip.analysis.examination import Examination
from huffzip.cli.display.console import Screen, make_console, print_json
from huffzip.cli.display.messages import say_notes
from huffzip.cli.display.tree import draw_tree
from huffzip.codes import Check, DecodeError, Grade, split
from huffzip.text import figures
from huffzip.text.wording import plural

_QUESTION = 20  # columns
_MOST_LISTED = 64  # codewords or weights


def show_check(found: Examination, as_json: bool) -> None:
    if as_json:
        say_notes(found.notes)
        print_json(_document(found))
    else:
        _CheckReport(make_console(), found.words).show(found)


def _document(found: Examination) -> dict[str, object]:
    verdict, decoded = found.verdict, found.decoded
    fields: dict[str, object] = {
        "radix": verdict.radix,
        "prefix_free": verdict.prefix_free,
        "prefix_pair": verdict.prefix_pair,
        "uniquely_decodable": verdict.uniquely_decodable,
        "ambiguity": verdict.ambiguity,
        "complete": verdict.complete,
        **figures.both_ways("kraft_sum", verdict.kraft_sum),
    }
    if found.code:
        fields["codewords"] = found.code
    if (grade := found.grade) and found.source:
        fields |= {"entropy": found.source.entropy, **vars(grade)}
        fields |= figures.both_ways("average_length", grade.average_length)
        fields |= figures.both_ways("huffman_length", grade.huffman_length)
        fields["probabilities"] = {s: float(p) for s, p in found.source.probabilities.items()}
    if found.totals:
        fields["totals"] = vars(found.totals)
    if found.encoded is not None:
        fields["encoded"] = "".join(found.encoded)
    if found.suffixes:
        fields["steps"] = found.suffixes
    if isinstance(decoded, DecodeError):
        fields |= {"decoded": None, "error_position": decoded.position + 1}
        fields["readings"] = decoded.readings
    elif decoded is not None:
        fields["decoded"] = decoded
        if found.code:
            fields["decoded_message"] = found.spelled(decoded)
    return fields


class _CheckReport:
    def __init__(self, screen: Screen, words: list[str]) -> None:
        self.screen = screen
        self.words = words
        self.dash = " " if any("-" in word for word in words) else "-"

    def show(self, found: Examination) -> None:
        message, decoded = found.message, found.decoded
        title = f"{plural(len(self.words), 'codeword')} of radix {found.verdict.radix}"
        if not (alphabet := "".join(sorted(set("".join(self.words))))).isdecimal():
            title += f", with the digits {' '.join(map(self.screen.label, alphabet))}"
        self.screen.print(title)
        self.screen.notes(found.notes)
        self.screen.line()
        label, unit = self.screen.label, "bit" if found.verdict.radix == 2 else "digit"
        words = [f"{label(s)}={self.screen.safe(word)}" for s, word in found.code.items()]
        self._listing("Codewords", words or list(map(self.screen.safe, self.words)))
        self._verdicts(found.verdict)
        if found.grade and found.source:
            weights = found.source.weights
            write = figures.weight_writer(weights.values())
            self.screen.line()
            self._listing("Weights", [f"{label(s)}={write(w)}" for s, w in weights.items()])
            self._grade(found.grade, found.source.entropy, f"{unit}s per symbol")
        if totals := found.totals:
            given, best = totals.schemes.values()
            marks = f", against {best:,} for Huffman's code and {totals.fixed_length:,} fixed"
            self._row("Total", Text(plural(given, unit), "heading"), marks)
        if found.suffixes:
            self._steps(found.suffixes)
        if found.tree:
            self._tree(found)
        if found.encoded is not None:
            digits = "".join(found.encoded)
            sizes = f"{plural(len(found.encoded), 'symbol')} in {plural(len(digits), unit)}"
            self.screen.heading("Encoded", sizes)
            self._line(self._cut([digits]))
        if isinstance(decoded, list):
            self.screen.heading("Decoded", plural(len(decoded), "codeword"))
            self._reading(found, decoded)
        elif decoded and decoded.readings:
            self.screen.heading("The message reads two ways")
            for reading in decoded.readings:
                self._reading(found, reading)
        elif decoded:
            self.screen.heading(f"Decoding fails at position {decoded.position + 1}")
            # All that comes before the failure can be read, if perhaps in more than one way.
            try:
                good = split(self.words, message[: decoded.position])
            except DecodeError as error:
                good = error.readings[0]
            rest = self.screen.safe(message[decoded.position :])
            self._line(self._cut([*good, ""]), Text(f"[{rest}]", "bad"))

    def _listing(self, title: str, items: list[str]) -> None:
        more = f" and {len(items) - _MOST_LISTED:,} more" * (len(items) > _MOST_LISTED)
        self._row(title, " ".join(items[:_MOST_LISTED]), more)

    def _reading(self, found: Examination, words: list[str]) -> None:
        self._line(self._cut(words))
        if symbols := found.spelled(words):
            self._line(Text(self.screen.safe(symbols), "symbol"))

    def _tree(self, found: Examination) -> None:
        self.screen.heading("Tree")
        weights = found.source.weights if found.source else {}
        leaves = [(w, self.screen.label(s), weights.get(s, 0)) for s, w in found.code.items()]
        write = figures.weight_writer(weights.values()) if weights else lambda _: ""
        draw_tree(self.screen, leaves or [(word, "", 0) for word in self.words], write)

    def _verdicts(self, verdict: Check) -> None:
        repeated = verdict.ambiguity and verdict.ambiguity[0] == verdict.ambiguity[1]
        why: list[str | Text] = ["no codeword begins another"]
        if verdict.prefix_pair:
            first, second = (self._cut([word]) for word in verdict.prefix_pair)
            why = [first, " is given twice"] if first == second else [first, " begins ", second]
        self._answer("Prefix code", verdict.prefix_free, *why)

        if verdict.ambiguity and repeated:
            why = [self._cut(verdict.ambiguity[0]), " stands for two symbols"]
        elif verdict.ambiguity:
            one, other = verdict.ambiguity
            why = [self._cut(["".join(one)]), " reads as ", self._cut(one)]
            why += [" and as ", self._cut(other)]
        elif verdict.prefix_free:
            why = ["as every prefix code is"]
        else:
            why = ["but a decoder has to look ahead"]
        self._answer("Uniquely decodable", verdict.uniquely_decodable, *why)

        if not verdict.uniquely_decodable:
            reason = "it is not uniquely decodable"
        elif verdict.complete:
            reason = "there is no room for another codeword"
        else:
            reason = "the Kraft sum is under 1"
        self._answer("Complete", verdict.complete, reason)

        total = figures.kraft(verdict.kraft_sum)
        if "/" in total:
            total = self._exactly(verdict.kraft_sum)
        remark = ""
        if verdict.kraft_sum > 1:
            remark = ", so no prefix code has these lengths"
        elif not verdict.prefix_free:
            remark = ", so some prefix code has these lengths"
        self._row("Kraft sum", Text(total, "heading"), remark)

    def _grade(self, grade: Grade, entropy: float, unit: str) -> None:
        self._row("Entropy H", f"{entropy:.4f} bits per symbol")
        self._row(
            "Average length L", Text(self._exactly(grade.average_length), "heading"), f" {unit}"
        )
        best = figures.decimal(grade.huffman_length, 5)
        if grade.efficiency is None:
            why = f"it is not uniquely decodable; Huffman's code has L = {best}"
        else:
            self._row("Efficiency", f"{grade.efficiency:.2%}")
            self._row("Redundancy", f"{grade.redundancy:.4f} bits per symbol")
            gap = grade.average_length - grade.huffman_length
            saving = (
                f"{figures.decimal(gap, 5)} ({figures.share(float(gap / grade.average_length), 1)})"
            )
            why = f"Huffman's code is shorter by {saving}, with L = {best}"
        self._answer("Optimal", grade.optimal, "no code is shorter" if grade.optimal else why)

    def _steps(self, sets: list[list[str]]) -> None:
        self.screen.heading("The Sardinas-Patterson test")
        self.screen.print("S1 has what is left when a codeword is cut from the start of another.")
        self.screen.print(
            "Each later set pairs the codewords with the previous set in the same way.\n"
        )
        for number, suffixes in enumerate(sets, 1):
            listed = Text(self.screen.safe(", ".join(suffixes)), "codeword")
            self.screen.show(Text.assemble(f"S{number} = {{", listed, "}"))
        last = f"S{len(sets)}"
        if words := [suffix for suffix in sets[-1] if suffix in self.words]:
            ending = f"{last} has the codeword {words[0]}, so the code is not uniquely decodable."
        else:
            ending = (
                f"{last} {'has nothing new' if sets[-1] else 'is empty'}, and no set has a codeword"
            )
            ending += (
                ", but a word is given twice." if len(set(self.words)) < len(self.words) else "."
            )
        self.screen.print(f"\n{self.screen.safe(ending)}")

    def _exactly(self, value: Fraction) -> str:
        return figures.exactly(value, self.screen.pick("≈", "~"))

    def _answer(self, question: str, answer: bool, *why: str | Text) -> None:
        self._row(question, Text("yes", "good") if answer else Text("no ", "bad"), "  ", *why)

    def _row(self, question: str, *answer: str | Text) -> None:
        row = Table.grid(Column(width=_QUESTION), Column(overflow="fold"))
        row.add_row(question, Text.assemble(*answer))
        self.screen.show(row)

    def _cut(self, words: Iterable[str]) -> Text:
        return Text(self.screen.safe(self.dash.join(words)), "codeword")

    def _line(self, *parts: str | Text) -> None:
        self.screen.print(Text.assemble(*parts), soft_wrap=True)
