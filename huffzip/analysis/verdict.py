"""The report in one sentence."""

from huffzip.analysis.report import SINGULAR, Report
from huffzip.text.figures import share
from huffzip.text.wording import plural

_PLAIN = "huffzip compress"
_COMMANDS = {"auto": _PLAIN, "best": f"{_PLAIN} --best"}

_NO_GAIN = 0.99  # shares of the original size
_LITTLE_GAIN = 0.95
_SHORT = 256  # bytes: in fewer, the headers can outweigh the saving even on plain text


def best_command(report: Report) -> str | None:
    """The command that would write the smallest file, if any is worth running."""
    models = report.models
    if not models or report.is_hz or models.sizes[models.best] >= _NO_GAIN * report.size:
        return None
    return _COMMANDS.get(models.best, f"{_PLAIN} --model {models.best}")


def verdict(report: Report) -> str:
    if not report.length:
        return f"there are no {report.unit}: nothing to compress"
    if not (models := report.models):
        name = min(report.schemes, key=lambda name: report.schemes[name].payload_bits)
        payload = -(-report.schemes[name].payload_bits // 8)
        uncounted = "its table" + " and the white space" * (report.unit == "words")
        return (
            f"a {name} codeword for each {SINGULAR[report.unit]} would take "
            f"{plural(payload, 'byte')}, {share(payload, report.size)} of the size, "
            f"not counting {uncounted}"
        )
    if report.is_hz:
        return "already compressed by huffzip: decompress it to see what would do best"
    if not (command := best_command(report)):
        if report.size < _SHORT:
            return "too short to compress: the headers would cost more than a code saves"
        return "already compressed or encrypted: nothing to gain"

    least, default = (
        share(models.sizes[name], report.size, models.sample is not None)
        for name in (models.best, "auto")
    )
    sentence = f"`{command}` would do best, at {least} of the size"
    if models.sizes[models.best] >= _LITTLE_GAIN * report.size:
        return f"little to gain: {sentence}"
    if command == _PLAIN:
        return sentence
    return f"{sentence}; the default {'comes close' if least == default else f'gives {default}'}"
