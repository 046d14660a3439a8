"""The output of `code build`, in whichever form was asked for."""

import sys

from huffzip.analysis.comparison import Comparison, SchemeCode
from huffzip.cli.display.code.dot import graph
from huffzip.cli.display.code.report import show_report
from huffzip.cli.display.console import make_console, print_json
from huffzip.cli.display.messages import report, say_notes
from huffzip.codes import DecodeError, Fork, Interval
from huffzip.codes.schemes import ALL_SCHEMES, Method
from huffzip.codes.source import TIES
from huffzip.text.figures import both_ways


def show_comparison(comparison: Comparison, as_json: bool) -> None:
    options, code = comparison.options, comparison.results[0].code
    if as_json or options.dot or options.svg:
        say_notes(comparison.notes)
    if as_json:
        print_json(_document(comparison))
    elif options.dot or options.svg:
        weights = None if options.lengths else comparison.blocks.weights
        drawing = graph(comparison) if options.dot else code.to_svg(weights)
        sys.stdout.buffer.write(drawing.encode())  # both are UTF-8, whatever the locale
    else:
        show_report(make_console(), comparison)
    failures = [
        report(result.decoded, result.name)
        for result in comparison.results
        if isinstance(result.decoded, DecodeError)
    ]
    if failures:
        raise SystemExit(max(failures))


def _document(comparison: Comparison) -> dict[str, object]:
    options = comparison.options
    if options.lengths:
        return {"radix": options.radix, **_code(comparison, comparison.results[0])}
    fields: dict[str, object] = {
        "entropy": comparison.source.entropy,
        "radix": options.radix,
        "extend": options.extend,
        "canonical": options.canonical,
        "ties": options.ties or TIES[0],
        "textbook": options.textbook,
        "swap_digits": options.swap_digits,
        "max_length": options.max_length,
        "probabilities": {
            symbol: float(p) for symbol, p in comparison.blocks.probabilities.items()
        },
        "schemes": {result.name: _scheme(comparison, result) for result in comparison.results},
    }
    if totals := comparison.totals:
        fields["totals"] = vars(totals)
    return fields


def _scheme(comparison: Comparison, result: SchemeCode) -> dict[str, object]:
    fields: dict[str, object] = {
        **both_ways("average_length", comparison.average_length(result)),
        "variance": float(result.measures.variance),
        "efficiency": result.measures.efficiency,
        "redundancy": result.measures.redundancy / comparison.options.extend,
        "within_bound": comparison.within_bound(result),
        "approximate": result.code.approximate,
        **_code(comparison, result),
    }
    if comparison.options.steps:
        method = ALL_SCHEMES[result.name].method
        fields["steps"] = [_step(comparison, step, method) for step in result.steps]
    return fields


def _code(comparison: Comparison, result: SchemeCode) -> dict[str, object]:
    codewords = dict(result.code.codewords)
    fields: dict[str, object] = {
        **both_ways("kraft_sum", result.code.kraft_sum),
        "codewords": codewords,
        "lengths": {symbol: len(word) for symbol, word in codewords.items()},
    }
    if comparison.message is not None:
        fields["encoded"] = result.code.encode_digits(comparison.message)
    if isinstance(result.decoded, DecodeError):
        fields |= {"decoded": None, "error_position": result.decoded.position + 1}
    elif result.decoded is not None:
        fields["decoded"] = comparison.join(result.decoded)
    return fields


def _step(
    comparison: Comparison, step: Fork[str] | Interval[str], method: Method
) -> dict[str, object]:
    if isinstance(step, Interval):
        fields = {"symbol": step.symbol, "start": float(step.start), "codeword": step.codeword}
        return fields | ({"midpoint": float(step.midpoint)} if method == "midpoint" else {})
    shares = [float(weight / comparison.blocks.total) for weight in step.weights]
    return {"prefix": step.prefix, "groups": step.groups, "probabilities": shares, "tie": step.tie}
