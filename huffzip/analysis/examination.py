"""All that `code check` finds out, as data for the report and the JSON."""

from dataclasses import dataclass

from huffzip.analysis.comparison import MessageTotals, message_totals, remarks_on, require_few
from huffzip.analysis.notation import bare_digits, joiner, read_codewords, read_symbols
from huffzip.codes import Check, DecodeError, Grade, Source, check, dangling_suffixes, split
from huffzip.codes.digits import quoted
from huffzip.codes.tables.entries import Weights
from huffzip.errors import UsageError
from huffzip.text.wording import plural


@dataclass(frozen=True)
class Examination:
    words: list[str]
    code: dict[str, str]  # each symbol's word, or nothing if there are no symbols
    verdict: Check
    suffixes: list[list[str]] | None
    source: Source[str] | None  # these two only if there are weights
    grade: Grade | None
    totals: MessageTotals | None
    encoded: list[str] | None
    message: str
    decoded: list[str] | DecodeError | None
    tree: bool
    notes: list[str]

    def spelled(self, words: list[str]) -> str | None:
        """The symbols that these words stand for, unless one stands for none or for two."""
        symbols = {word: symbol for symbol, word in self.code.items()}
        if len(symbols) < len(self.words):
            return None
        return joiner(self.code)([symbols[word] for word in words])


def examine(
    typed: list[str],
    radix: int | None,
    weights: Weights | None,
    notes: list[str],
    steps: bool,
    decode: str | None,
    encode: str | None = None,
    tree: bool = False,
) -> Examination:
    symbols, words = read_codewords(typed, literal=radix is not None)
    verdict, message = check(words, radix), bare_digits(decode or "", words)
    code, notes = dict(zip(symbols, words, strict=False)), [*notes]
    if tree:
        require_few(len(words))
    if radix is None and any(map(str.isdecimal, words)):
        way_out = "if it is a symbol, write SYMBOL=CODEWORD"
        odd = [word for word in words if word.isalpha()][:1]
        notes += (f"{quoted(word)} was taken for a codeword: {way_out}" for word in odd)
    if "and" in " ".join(typed).split() and "and" not in (*words, *symbols):
        notes.append("'and' was taken for part of a sentence, and left out")
    source = grade = totals = None
    if weights is not None:
        code, weights = _pair(code, words, weights, notes)
        source = Source(weights)
        notes += remarks_on(weights, source)
        grade = source.grade(code, verdict.radix)
        lengths = {"given": grade.average_length, "huffman": grade.huffman_length}
        totals = message_totals(source, lengths, verdict.radix)
    if encode is not None and not code:
        raise UsageError("--encode needs the symbols: write the codewords as in a=0 b=10 c=11")
    encoded = None if encode is None else [code[symbol] for symbol in read_symbols(encode, code)]
    decoded: list[str] | DecodeError | None
    try:
        decoded = None if decode is None else split(words, message)
    except DecodeError as error:
        decoded = error
    suffixes = dangling_suffixes(words) if steps else None
    return Examination(
        words,
        code,
        verdict,
        suffixes,
        source,
        grade,
        totals,
        encoded,
        message,
        decoded,
        tree,
        notes,
    )


def _pair(
    code: dict[str, str], words: list[str], weights: Weights, notes: list[str]
) -> tuple[dict[str, str], Weights]:
    """The words and the weights under the same names. If either has none, they go in order."""
    if code and weights.named:
        spare = ", ".join(map(quoted, [symbol for symbol in code if symbol not in weights][:5]))
        if lacking := [symbol for symbol in weights if weights[symbol] and symbol not in code]:
            mismatch = f", and there is no weight for {spare}: make the names match" * bool(spare)
            raise UsageError(f"the symbol {quoted(lacking[0])} has no codeword{mismatch}")
        if spare:
            notes.append(f"{spare}: no weight is given, so it is 0")
        return code, weights
    if len(words) != len(weights):
        raise UsageError(f"{plural(len(words), 'codeword')} for {plural(len(weights), 'weight')}")
    notes.append("codewords and weights were paired in order")
    code = code or dict(zip(weights, words, strict=True))
    return code, Weights(zip(code, weights.values(), strict=True))
