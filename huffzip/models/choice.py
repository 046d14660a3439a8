"""Which model each part of the input gets. The choice is made by trying.

The input is taken a span at a time, and a span is cut into pieces of 1 MiB. Each model proposes a
recipe for each of its chunks, which is one piece or several. All recipes are encoded on a sample of
each piece, and the favourites in full. Any other is encoded too if it may still win.

A recipe with a par is encoded before all that, and if it beats its par nothing else is tried.
"""

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import combinations
from operator import index
from typing import NamedTuple

from huffzip.codes.schemes import Scheme
from huffzip.engines.engine import BEST_LEVEL, Body, Bytes, Engine, Model, Recipe
from huffzip.errors import UsageError
from huffzip.models import LZ, MIB, MODELS, NEVER, PLAIN

CHOICES = ("auto", *dict.fromkeys(model.name for model in MODELS.values()), "best")
LEVELS = range(1, BEST_LEVEL + 1)
MESSAGE = 8 << 10  # bytes that are quicker to try whole than to sample

# By level: the longest span that is tried whole, and what part of a piece is its sample.
_WHOLE = *[MESSAGE] * 4, *[MIB // 4] * 5, MIB
_SAMPLE_PARTS = 64, 64, 64, 64, 48, 48, 32, 24, 16, 16
_WINDOWS = 8  # in a sample
_SHORTEST_WINDOW = 256  # bytes
_FEWEST_RECORDS = 16  # in a window
_TABLES_IN_A_PIECE = 2  # for each code table of its sample
_SLACK = 0.025  # a smaller gain than this is not worth probing for
_ASTRAY = 2  # times its guess: a search that does so badly may do better with less effort
_CUT = 0.1  # what a chunk loses, unseen by any sample, if it is cut short of the model's own size
_FINEST = 1 / 256  # of the input: a sample can hardly tell smaller sizes apart
_HEADER = 23  # bytes of a typical chunk header
_NEXT_TO_NOTHING = 1 / 1024  # of the input: so small a result is not worth improving


class Settings(NamedTuple):
    """All that decides what is written."""

    scheme: Scheme
    model: str  # a model's name, or auto
    level: int  # 0 for none
    engine: Engine
    element_size: int = 0  # if the caller knows it


class Offer(NamedTuple):
    """A recipe for the pieces from `first` up to `end`, as one chunk."""

    first: int
    end: int
    recipe: Recipe

    def of(self, span: memoryview) -> memoryview:
        return span[self.first * MIB : self.end * MIB]

    def cost(self, size: float) -> float:
        """At the best level, size is all that counts."""
        margin = self.recipe.model.margin if self.recipe.level < BEST_LEVEL else 0
        return _HEADER + size * (1 + margin)


def resolve(model: str, level: int | None) -> tuple[str, int]:
    """Check a caller's choice, and give each choice one name: `best` is level 9 of `auto`."""
    if model not in CHOICES:
        raise UsageError(f"unknown model {model!r} (choose from {', '.join(CHOICES)})")
    if level is None:
        return ("auto", BEST_LEVEL) if model == "best" else (model, 0)
    if index(level) not in LEVELS:
        raise UsageError(f"the level must be from 1 to {BEST_LEVEL}, not {level}")
    if model == "best" and level != BEST_LEVEL:
        raise UsageError(f"model best means level {BEST_LEVEL}, so it cannot take level {level}")
    return "auto" if model == "best" else model, index(level)


def span_size(settings: Settings) -> int:
    return _entrants(settings.model, settings.level)[1]


def working_memory(settings: Settings) -> int:
    """About the most that it takes to encode a span."""
    models, _ = _entrants(settings.model, settings.level)
    return max(each.appetite * each.chunk_size for each in models)


@lru_cache
def _entrants(name: str, level: int) -> tuple[list[Model], int]:
    """The models that compete, and the longest of their chunks."""
    highest = level if name == "auto" else NEVER - 1
    models = [each for each in MODELS.values() if each.level <= highest]
    models = [each for each in models if name in ("auto", each.name)]
    return models, max(each.chunk_size for each in models)


def encode_span(span: memoryview, settings: Settings) -> list[Body]:
    """The chunks for 1 to `span_size` bytes."""
    scheme, model, level, engine, element_size = settings
    if model == "auto" and not level and not element_size and engine.is_text(span):
        return [engine.encode(span, Recipe(PLAIN), scheme)]  # the textbook coder
    if model == "auto" and level == BEST_LEVEL and len(span) > _WHOLE[level]:
        quick = encode_span(span, settings._replace(model=LZ.name, level=1))
        if sum(len(body.data) for body in quick) < _NEXT_TO_NOTHING * len(span):
            return quick  # a long search of endless repeats would gain a few bytes
    return _choose(span, _offers(span, settings), settings)


def _offers(span: memoryview, settings: Settings) -> Iterator[Offer]:
    _, name, level, engine, element_size = settings
    for model in reversed(_entrants(name, level)[0]):  # the most particular first
        for start in range(0, len(span), model.chunk_size):
            chunk = span[start : start + model.chunk_size]
            if recipe := engine.propose(model, chunk, level, element_size, name != "auto"):
                yield Offer(start // MIB, -(-(start + len(chunk)) // MIB), recipe)


def _choose(span: memoryview, proposed: Iterator[Offer], settings: Settings) -> list[Body]:
    bodies: dict[Offer, Body] = {}
    costs: dict[Offer, float] = {}

    def encode(offer: Offer) -> float:
        body = bodies[offer] = settings.engine.encode(offer.of(span), offer.recipe, settings.scheme)
        costs[offer] = offer.cost(len(body.data))
        return costs[offer]

    offers: list[Offer] = []
    for offer in proposed:
        if not offer.recipe.par:
            offers.append(offer)
        elif encode(offer) < offer.cost(offer.recipe.par) and _is_final(offer, span):
            return [bodies[offer]]
    offers.sort(key=lambda offer: offer.recipe.model.number)  # the simplest wins a tie
    if len(offers) == 1 or len(span) <= _WHOLE[settings.level]:
        for offer in offers:
            encode(offer)
        return [min(bodies.values(), key=lambda body: len(body.data))]
    guesses = dict(guess for offer in offers for guess in _guess(span, offer, settings))
    parts = dict(part for offer in offers for part in _parts(offer, guesses))
    favourites = {offer: encode(offer) for offer in _cheapest(parts)}
    for rivals in _rivals(offers, favourites):
        if _may_win(span, rivals, favourites, guesses, settings):
            for offer in rivals:
                encode(offer)
    for offer, cost in [*costs.items()]:
        if not offer.recipe.par and cost > _ASTRAY * _guessed(offer, guesses):
            for level in range(1, offer.recipe.level):
                encode(offer._replace(recipe=offer.recipe._replace(level=level)))
    return [bodies[offer] for offer in _cheapest(costs)]


def _is_final(offer: Offer, span: memoryview) -> bool:
    return offer.recipe.level < BEST_LEVEL and len(offer.of(span)) == len(span)


Guesses = Mapping[tuple[int, Recipe], float]  # a piece's size by a recipe, to judge by its sample


def _guess(
    span: memoryview, offer: Offer, settings: Settings
) -> Iterator[tuple[tuple[int, Recipe], float]]:
    recipe = offer.recipe
    for place in range(offer.first, offer.end):
        piece = span[place * MIB : (place + 1) * MIB]
        sample = _sample(piece, recipe.stride, settings.level)
        size, bits = settings.engine.measure(sample, recipe, settings.scheme)
        scale, tables = len(piece) / len(sample), size - bits / 8
        guess = bits / 8 * scale + tables * min(scale, _TABLES_IN_A_PIECE)
        if recipe.promise:
            guess = min(guess, recipe.promise / (offer.end - offer.first))
        yield (place, recipe), max(guess, _FINEST * len(piece) + guess / 64)


def _sample(piece: memoryview, stride: int, level: int) -> Bytes:
    """Windows from all over the piece, in step with its records."""
    wanted = max(len(piece) // (_SAMPLE_PARTS[level] * _WINDOWS), _SHORTEST_WINDOW)
    window, step = max(wanted // stride, _FEWEST_RECORDS), len(piece) // (_WINDOWS * stride)
    if window >= step:
        return piece
    starts = range((step - window) // 2, _WINDOWS * step, step)
    return b"".join([piece[start * stride : (start + window) * stride] for start in starts])


def _guessed(offer: Offer, guesses: Guesses) -> float:
    return offer.cost(
        sum([guesses[piece, offer.recipe] for piece in range(offer.first, offer.end)])
    )


def _parts(offer: Offer, guesses: Guesses) -> Iterator[tuple[Offer, float]]:
    """The offer and any run of its pieces, since a long chunk can end where the data changes."""
    for first, end in combinations(range(offer.first, offer.end + 1), 2):
        part = Offer(first, end, offer.recipe)
        yield part, _guessed(part, guesses) * (1 if part == offer else 1 + _CUT)


def _rivals(offers: list[Offer], favourites: Collection[Offer]) -> Iterator[list[Offer]]:
    """Runs of one model's offers that could take the place of whole favourites."""
    cuts = {0, *(each.end for each in favourites)}
    run: list[Offer] = []
    for offer in offers:
        if offer.first in cuts:
            run = [offer]
        elif run and (run[-1].end, run[-1].recipe.model) == (offer.first, offer.recipe.model):
            run.append(offer)
        if run and run[-1] is offer and offer.end in cuts and offer not in favourites:
            yield run


def _may_win(
    span: memoryview,
    rivals: list[Offer],
    favourites: Mapping[Offer, float],
    guesses: Guesses,
    settings: Settings,
) -> bool:
    """Where the favourites did better than their samples, their rivals are taken to do so too."""
    whole = rivals[0]._replace(end=rivals[-1].end)
    within = [each for each in favourites if whole.first <= each.first < whole.end]
    target, data = sum([favourites[each] for each in within]), whole.of(span)
    luck = min(target / sum([_guessed(each, guesses) for each in within]), 1)
    expected = sum(
        [_guessed(each, guesses) * (1 if each.recipe.promise else luck) for each in rivals]
    )
    is_best = settings.level == BEST_LEVEL
    if target < len(data) * _NEXT_TO_NOTHING and not is_best:
        return False
    if expected < target:
        return True
    for offer in rivals:
        chunk = offer.of(span)
        sizes = (round(size * len(chunk) / len(data)) for size in (expected, target * (1 - _SLACK)))
        verdict = settings.engine.probe(chunk, offer.recipe, *sizes)
        if not (is_best if verdict is None else verdict):
            return False
    return True


def _cheapest(costs: Mapping[Offer, float]) -> list[Offer]:
    """The shortest path through a span, by offers that follow one another."""
    paths: dict[int, tuple[float, list[Offer]]] = {0: (0, [])}
    for offer in sorted(costs, key=lambda offer: offer.first):
        if offer.first in paths:
            cost, path = paths[offer.first]
            if offer.end not in paths or cost + costs[offer] < paths[offer.end][0]:
                paths[offer.end] = cost + costs[offer], [*path, offer]
    return paths[max(paths)][1]
