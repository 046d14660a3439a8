"""`stats`: a report as the public data that `--json` prints. docs/stats.md describes the keys."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from huffzip.analysis.report import ColumnStats, Randomness, Report, SchemeFigures, Symbol
from huffzip.analysis.survey import SurveyOptions, survey
from huffzip.analysis.verdict import best_command, verdict
from huffzip.codes.schemes import SCHEMES, scheme_names
from huffzip.codes.source import information
from huffzip.errors import UsageError
from huffzip.stream.sources import Data, opened


@dataclass(frozen=True)
class SchemeStats:
    bits_per_symbol: float
    payload_bits: int
    efficiency: float
    redundancy: float
    longest_codeword: int
    approximate: bool
    file_bytes: int | None
    header_bytes: int | None
    estimated: bool = False


@dataclass(frozen=True)
class FileSize:
    file_bytes: int
    estimated: bool = False


@dataclass(frozen=True)
class SymbolRow:
    symbol: Symbol
    count: int
    probability: float
    ideal_length: float
    codewords: dict[str, str]  # canonical, as a .hz file's are


@dataclass(frozen=True)
class Stats:
    """The result of `stats`. The attributes are the keys of `huffzip stats --json`."""

    file: str
    bytes: int
    unit: str
    encoding: str | None
    symbols: int
    distinct: int
    entropy: float
    entropy_bytes: int
    conditional_entropy: list[float]
    conditional_entropy_reliable: list[bool]
    entropy_profile: list[float]
    schemes: dict[str, SchemeStats]
    models: dict[str, FileSize] | None
    levels: dict[str, FileSize] | None  # keyed as in JSON, by strings
    gzip_bytes: int | None
    array: str | None
    command: str | None
    verdict: str
    estimated: list[str]
    sample_bytes: int | None
    randomness: Randomness | None  # these two only if they were asked for
    table: list[SymbolRow] | None
    columns: list[ColumnStats] | None = None

    def to_dict(self) -> dict[str, Any]:
        """Exactly what `huffzip stats --json` prints."""
        unasked = [key for key in ("randomness", "table") if getattr(self, key) is None]
        return {key: value for key, value in asdict(self).items() if key not in unasked}


def stats(
    source: Data,
    *,
    schemes: str | Iterable[str] | None = None,
    symbols: str = "bytes",
    encoding: str | None = None,
    randomness: bool = False,
    table: bool = False,
) -> Stats:
    """Measure the entropy of `source`, and its size under each scheme, model and level.

    `source` is a path, a binary file, or bytes. It is read once, in memory that does not grow with
    its size. Above 1 MiB some figures come from a sample; the result's `estimated` names them.

    `schemes` is a scheme's name or several; by default, all are measured. `symbols` says what to
    count: "bytes", "chars" or "words". The last two read the source as text in `encoding`, which by
    default is what a byte-order mark says, or else UTF-8.

    If `randomness` is true, the result has the chi-square, mean and serial correlation of the
    bytes. If `table` is true, it has a row for every symbol, with its count and codewords.
    """
    names = [schemes] if isinstance(schemes, str) else SCHEMES if schemes is None else schemes
    options = SurveyOptions(scheme_names(names), symbols, encoding, randomness)
    if not options.schemes:
        raise UsageError("schemes is empty: name at least one, or leave it out for all")
    with opened(source) as (name, file):
        return summarize(name, survey(file, options), table)


def summarize(name: str, report: Report, table: bool) -> Stats:
    structure, models = report.structure, report.models
    assert structure
    return Stats(
        file=name,
        bytes=report.size,
        unit=report.unit,
        encoding=report.encoding,
        symbols=report.length,
        distinct=len(report.counts),
        entropy=report.entropy,
        entropy_bytes=report.entropy_bytes,
        conditional_entropy=[order.entropy for order in structure.conditional],
        conditional_entropy_reliable=[order.reliable for order in structure.conditional],
        entropy_profile=list(structure.profile),
        schemes={name: _scheme(figures) for name, figures in report.schemes.items()},
        models=_file_sizes(report, str),
        levels=_file_sizes(report, int),
        gzip_bytes=report.gzip.size if report.gzip else None,
        array=models.array if models else None,
        command=best_command(report),
        verdict=verdict(report),
        estimated=_estimated(report),
        sample_bytes=models.sample if models else None,
        randomness=report.randomness,
        table=symbol_rows(report) if table else None,
        columns=models.columns if models else None,
    )


def symbol_rows(report: Report) -> list[SymbolRow]:
    """The commonest first."""
    codes = {
        name: figures.code.canonical().codewords
        for name, figures in report.schemes.items()
        if figures.code
    }
    rows = []
    for symbol in report.by_count():
        count = report.counts[symbol]
        codewords = {name: code[symbol] for name, code in codes.items()}
        ideal = information(count, report.length)
        rows.append(SymbolRow(symbol, count, count / report.length, ideal, codewords))
    return rows


def _file_sizes(report: Report, kind: type) -> dict[str, FileSize] | None:
    if not (models := report.models):
        return None
    return {
        str(name): FileSize(size, name in models.estimated)
        for name, size in models.sizes.items()
        if isinstance(name, kind)
    }


def _scheme(figures: SchemeFigures) -> SchemeStats:
    stored = figures.stored
    return SchemeStats(
        figures.bits_per_symbol,
        figures.payload_bits,
        figures.efficiency,
        figures.redundancy,
        figures.longest,
        approximate=bool(figures.code and figures.code.approximate),
        file_bytes=stored.size if stored else None,
        header_bytes=stored.header if stored else None,
        estimated=bool(stored and stored.estimated),
    )


def _estimated(report: Report) -> list[str]:
    """The keys whose values come from a sample."""
    keys = []
    if report.structure and report.structure.sample is not None:
        keys += ["conditional_entropy", "entropy_profile"]
        keys += ["gzip_bytes"] * (report.gzip is not None)
    stored = any(figures.stored and figures.stored.estimated for figures in report.schemes.values())
    keys += ["file_bytes"] * bool(report.models and report.models.estimated)
    keys += ["header_bytes"] * stored
    return keys
