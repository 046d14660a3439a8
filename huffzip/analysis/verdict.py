"""The report in one sentence."""

from collections.abc import Mapping

from huffzip.analysis.report import SINGULAR, Choice, Report
from huffzip.text.figures import share
from huffzip.text.wording import plural

_NO_GAIN = 0.99  # shares of the original size
_LITTLE_GAIN = 0.95
_SHORT = 256  # bytes: in fewer, the headers can outweigh the saving even on plain text

# A slower choice must earn its place: it has to write less than this share of what a quicker does.
_PARSING_PAYS = 0.95  # a level against none: it takes some three times as long
_LEVEL_3_PAYS = 0.98  # against level 1: half as long again
_BEST_PAYS = 0.85  # against any of those: twenty times as long, or more


def flags_for(choice: Choice) -> str:
    """What to add to `huffzip compress`."""
    if isinstance(choice, int):
        return f"-{choice}"
    return {"auto": "", "best": "--best"}.get(choice, f"--model {choice}")


def _quick_choice(sizes: Mapping[Choice, int]) -> Choice:
    level = 3 if sizes[3] < _LEVEL_3_PAYS * sizes[1] else 1
    return level if sizes[level] < _PARSING_PAYS * sizes["auto"] else "auto"


def is_settled(sizes: Mapping[Choice, int], size: int) -> bool:
    """Whether a quick choice gets most of the gain, whatever the slow ones might do."""
    return 2 * sizes[_quick_choice(sizes)] <= size


def recommended(report: Report) -> Choice | None:
    """The cheapest choice that gets most of the gain, if there is any."""
    if not report.models or report.is_hz:
        return None
    sizes = report.models.sizes
    choice = _quick_choice(sizes)
    if is_settled(sizes, report.size):
        return choice
    halfway = (report.size + sizes["best"]) / 2
    if sizes[choice] > halfway and sizes["best"] < _NO_GAIN * sizes[choice]:
        choice = 3 if sizes[3] <= halfway else 6 if sizes[6] <= halfway else "best"
    return choice if sizes[choice] < _NO_GAIN * report.size else None


def best_command(report: Report) -> str | None:
    choice = recommended(report)
    return f"huffzip compress {flags_for(choice)}".strip() if choice else None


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
        return "already compressed by huffzip: run stats on the decompressed file instead"
    sampled = ", judging by a sample" if models.estimated else ""
    if not (choice := recommended(report)):
        if report.size < _SHORT:
            return "too short to compress: the headers would cost more than a code saves"
        return f"already compressed or encrypted: nothing to gain{sampled}"

    sizes = models.sizes
    shares = {name: share(sizes[name], report.size, name in models.estimated) for name in sizes}
    sentence = f"`{best_command(report)}` gives {shares[choice]} of the size"
    sentence += sampled * (choice in models.estimated)
    if models.array:
        sentence = f"{models.array}: {sentence}"
    if choice != "auto":
        sentence += f"; the default gives {shares['auto']}"
    if sizes["best"] < _BEST_PAYS * sizes[choice] and shares["best"] != shares[choice]:
        sentence += f"; `--best` reaches {shares['best']}, far more slowly"
    return (
        f"little to gain: {sentence}" if sizes[choice] >= _LITTLE_GAIN * report.size else sentence
    )
