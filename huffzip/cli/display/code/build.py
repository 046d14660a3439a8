"""The output of `code build`, in whichever form was asked for."""

import sys

from huffzip.analysis.comparison import Comparison, SchemeCode
from huffzip.cli.display.code.dot import graph
from huffzip.cli.display.code.report import show_report
from huffzip.cli.display.console import make_console, print_json
from huffzip.cli.display.messages import report, say
from huffzip.codes import DecodeError, Fork, Interval
from huffzip.text.figures import ratio


def show_comparison(comparison: Comparison, as_json: bool) -> None:
    if as_json or comparison.options.dot:
        for note in comparison.notes:
            say(f"huffzip: note: {note}")
    if as_json:
        print_json(_document(comparison))
    elif comparison.options.dot:
        sys.stdout.buffer.write(graph(comparison).encode())  # DOT is UTF-8, whatever the locale
    else:
        show_report(make_console(), comparison)
    failures = [
        report(result.decoded, result.scheme.name)
        for result in comparison.results
        if isinstance(result.decoded, DecodeError)
    ]
    if failures:
        raise SystemExit(max(failures))


def _document(comparison: Comparison) -> dict[str, object]:
    return {
        "entropy": comparison.source.entropy,
        "radix": comparison.options.radix,
        "extend": comparison.options.extend,
        "canonical": comparison.options.canonical,
        "probabilities": {
            symbol: float(p) for symbol, p in comparison.blocks.probabilities.items()
        },
        "schemes": {
            result.scheme.name: _scheme(comparison, result) for result in comparison.results
        },
    }


def _scheme(comparison: Comparison, result: SchemeCode) -> dict[str, object]:
    average, kraft_sum = comparison.average_length(result), result.code.kraft_sum
    fields: dict[str, object] = {
        "average_length": float(average),
        "average_length_exact": ratio(average),
        "variance": float(result.measures.variance),
        "efficiency": result.measures.efficiency,
        "redundancy": result.measures.redundancy / comparison.options.extend,
        "kraft_sum": float(kraft_sum),
        "kraft_sum_exact": ratio(kraft_sum),
        "within_bound": comparison.within_bound(result),
        "approximate": result.code.approximate,
        "codewords": dict(result.code.codewords),
    }
    if comparison.options.steps:
        fields["steps"] = [_step(comparison, step) for step in result.steps]
    if comparison.message is not None:
        fields["encoded"] = result.code.encode_digits(comparison.message)
    if isinstance(result.decoded, DecodeError):
        fields |= {"decoded": None, "error_position": result.decoded.position + 1}
    elif result.decoded is not None:
        fields["decoded"] = comparison.join(result.decoded)
    return fields


def _step(comparison: Comparison, step: Fork[str] | Interval[str]) -> dict[str, object]:
    if isinstance(step, Interval):
        return {"symbol": step.symbol, "start": float(step.start), "codeword": step.codeword}
    shares = [float(weight / comparison.blocks.total) for weight in step.weights]
    return {"prefix": step.prefix, "groups": step.groups, "probabilities": shares}
