"""`code check`: its verdicts as a report or as JSON."""

from collections.abc import Iterable
from fractions import Fraction

from rich.text import Text

from huffzip.cli.display.console import Screen, make_console, print_json
from huffzip.codes import Check, DecodeError, split
from huffzip.text import figures
from huffzip.text.wording import plural

Decoded = list[str] | DecodeError | None


def show_check(
    words: list[str], verdict: Check, message: str, decoded: Decoded, as_json: bool
) -> None:
    if as_json:
        print_json(_document(verdict, decoded))
    else:
        _CheckReport(make_console(), words).show(verdict, message, decoded)


def _document(verdict: Check, decoded: Decoded) -> dict[str, object]:
    fields: dict[str, object] = {
        "radix": verdict.radix,
        "prefix_free": verdict.prefix_free,
        "prefix_pair": verdict.prefix_pair,
        "uniquely_decodable": verdict.uniquely_decodable,
        "ambiguity": verdict.ambiguity,
        "complete": verdict.complete,
        "kraft_sum": float(verdict.kraft_sum),
        "kraft_sum_exact": figures.ratio(verdict.kraft_sum),
    }
    if isinstance(decoded, DecodeError):
        fields |= {"decoded": None, "error_position": decoded.position + 1}
        fields["readings"] = decoded.readings
    elif decoded is not None:
        fields["decoded"] = decoded
    return fields


class _CheckReport:
    def __init__(self, screen: Screen, words: list[str]) -> None:
        self.screen = screen
        self.words = words
        self.dash = " " if any("-" in word for word in words) else "-"

    def show(self, verdict: Check, message: str, decoded: Decoded) -> None:
        count = plural(len(self.words), "codeword")
        self.screen.print(f"{count} of radix {verdict.radix}\n")
        self._verdicts(verdict)
        if isinstance(decoded, list):
            self.screen.heading("Decoded", plural(len(decoded), "codeword"))
            self._line(self._cut(decoded))
        elif decoded and decoded.readings:
            self.screen.heading("The message reads two ways")
            for reading in decoded.readings:
                self._line(self._cut(reading))
        elif decoded:
            self.screen.heading(f"Decoding fails at position {decoded.position + 1}")
            # All that comes before the failure can be read, if perhaps in more than one way.
            try:
                good = split(self.words, message[: decoded.position])
            except DecodeError as error:
                good = error.readings[0]
            rest = self.screen.safe(message[decoded.position :])
            self._line(self._cut([*good, ""]), Text(f"[{rest}]", "bad"))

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
            reason = "only a uniquely decodable code can be"
        elif verdict.complete:
            reason = "there is no room for another codeword"
        else:
            reason = "the Kraft sum is under 1"
        self._answer("Complete", verdict.complete, reason)

        total = figures.kraft(verdict.kraft_sum)
        if "/" in total:
            rounded = figures.decimal(verdict.kraft_sum, 5)
            sign = "=" if Fraction(rounded) == verdict.kraft_sum else self.screen.pick("≈", "~")
            total += f" {sign} {rounded}"
        remark = ""
        if verdict.kraft_sum > 1:
            remark = ", so no prefix code has these lengths"
        elif not verdict.prefix_free:
            remark = ", so some prefix code has these lengths"
        self._line(f"{'Kraft sum':20}", Text(total, "heading"), remark)

    def _answer(self, question: str, answer: bool, *why: str | Text) -> None:
        self._line(
            f"{question:20}", Text("yes", "good") if answer else Text("no ", "bad"), "  ", *why
        )

    def _cut(self, words: Iterable[str]) -> Text:
        return Text(self.screen.safe(self.dash.join(words)), "codeword")

    def _line(self, *parts: str | Text) -> None:
        self.screen.print(Text.assemble(*parts), soft_wrap=True)
