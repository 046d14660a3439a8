"""The output of `code build`, in whichever form was asked for."""

import sys

from huffzip.cli.code.building import Result, Study
from huffzip.cli.code.dot import graph
from huffzip.cli.code.figures import ratio
from huffzip.cli.code.report import show_report
from huffzip.cli.console import make_console, print_json
from huffzip.cli.messages import report, say
from huffzip.codes import DecodeError, Fork, Interval


def show(study: Study, as_json: bool) -> None:
    if as_json or study.request.dot:
        for note in study.notes:
            say(f"huffzip: note: {note}")
    if as_json:
        print_json(_document(study))
    elif study.request.dot:
        sys.stdout.buffer.write(graph(study).encode())  # DOT is UTF-8, whatever the locale
    else:
        show_report(make_console(), study)
    failures = [
        report(result.decoded, result.scheme.name)
        for result in study.results
        if isinstance(result.decoded, DecodeError)
    ]
    if failures:
        raise SystemExit(max(failures))


def _document(study: Study) -> dict[str, object]:
    return {
        "entropy": study.source.entropy,
        "radix": study.request.radix,
        "extend": study.request.extend,
        "canonical": study.request.canonical,
        "probabilities": {symbol: float(p) for symbol, p in study.blocks.probabilities.items()},
        "schemes": {result.scheme.name: _scheme(study, result) for result in study.results},
    }


def _scheme(study: Study, result: Result) -> dict[str, object]:
    average, kraft_sum = study.average_length(result), result.code.kraft_sum
    fields: dict[str, object] = {
        "average_length": float(average),
        "average_length_exact": ratio(average),
        "variance": float(result.measures.variance),
        "efficiency": result.measures.efficiency,
        "redundancy": result.measures.redundancy / study.request.extend,
        "kraft_sum": float(kraft_sum),
        "kraft_sum_exact": ratio(kraft_sum),
        "within_bound": study.within_bound(result),
        "approximate": result.code.approximate,
        "codewords": dict(result.code.codewords),
    }
    if study.request.steps:
        fields["steps"] = [_step(study, step) for step in result.steps]
    if study.message is not None:
        fields["encoded"] = result.code.encode_digits(study.message)
    if isinstance(result.decoded, DecodeError):
        fields |= {"decoded": None, "error_position": result.decoded.position + 1}
    elif result.decoded is not None:
        fields["decoded"] = study.join(result.decoded)
    return fields


def _step(study: Study, step: Fork[str] | Interval[str]) -> dict[str, object]:
    if isinstance(step, Interval):
        return {"symbol": step.symbol, "start": float(step.start), "codeword": step.codeword}
    shares = [float(weight / study.blocks.total) for weight in step.weights]
    return {"prefix": step.prefix, "groups": step.groups, "probabilities": shares}
