"""A report as JSON. docs/stats.md describes the keys."""

from dataclasses import asdict

from huffzip.analysis.report import Report, SchemeFigures
from huffzip.cli.stats.symbols import symbol_rows
from huffzip.cli.stats.verdict import best_command, verdict


def as_record(path: str, report: Report, table: bool) -> dict[str, object]:
    structure, models = report.structure, report.models
    assert structure
    record: dict[str, object] = {
        "file": path,
        "bytes": report.size,
        "unit": report.unit,
        "encoding": report.encoding,
        "symbols": report.length,
        "distinct": len(report.counts),
        "entropy": report.entropy,
        "entropy_bytes": report.entropy_bytes,
        "conditional_entropy": [order.entropy for order in structure.conditional],
        "conditional_entropy_reliable": [order.reliable for order in structure.conditional],
        "entropy_profile": structure.profile,
        "schemes": {name: _scheme(figures) for name, figures in report.schemes.items()},
        "models": models and {name: {"file_bytes": size} for name, size in models.sizes.items()},
        "command": best_command(report),
        "verdict": verdict(report),
        "estimated": _estimated(report),
        "sample_bytes": models and models.sample,
    }
    if report.randomness:
        record["randomness"] = asdict(report.randomness)
    if table:
        record["table"] = [vars(row) for row in symbol_rows(report)]
    return record


def _scheme(figures: SchemeFigures) -> dict[str, object]:
    stored = figures.stored
    return {
        "bits_per_symbol": figures.bits_per_symbol,
        "payload_bits": figures.payload_bits,
        "efficiency": figures.efficiency,
        "redundancy": figures.redundancy,
        "longest_codeword": figures.longest,
        "approximate": bool(figures.code and figures.code.approximate),
        "file_bytes": stored and stored.size,
        "header_bytes": stored and stored.header,
    }


def _estimated(report: Report) -> list[str]:
    """The keys whose values come from a sample."""
    keys = []
    if report.structure and report.structure.sample is not None:
        keys += ["conditional_entropy", "entropy_profile"]
    if any(figures.stored and figures.stored.estimated for figures in report.schemes.values()):
        keys += ["file_bytes", "header_bytes"]
    return keys
