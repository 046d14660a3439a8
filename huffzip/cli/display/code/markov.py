"""`code markov`: its findings as a report or as JSON."""

import math

from rich.text import Text

from huffzip.analysis.markov import MarkovCodes, MarkovComparison
from huffzip.cli.display.console import Screen, make_console, print_json
from huffzip.cli.display.messages import say_notes
from huffzip.text import figures
from huffzip.text.wording import plural


def show_markov(found: MarkovComparison, as_json: bool) -> None:
    if as_json:
        say_notes(found.notes)
        print_json(_document(found))
        return
    screen, source = make_console(), found.source
    rate = f"H = {figures.entropy(source.entropy_rate, found.radix)}"
    count = plural(len(source.transitions), "state")
    screen.print(
        Text.assemble(
            f"A Markov source of {count}, entropy rate ", (rate, "heading"), " per symbol"
        )
    )
    screen.notes(found.notes)
    _matrix(screen, found)
    for name, codes in found.schemes.items():
        _codes(screen, found, name, codes)


def _matrix(screen: Screen, found: MarkovComparison) -> None:
    rows, stationary = found.source.transitions, found.source.stationary
    table = screen.table("from", *(f"to {screen.label(s)}" for s in rows), "stationary", "entropy")
    table.columns[0].style = "symbol"
    write = figures.weight_writer([w for row in rows.values() for w in row.weights.values()])
    for state, row in rows.items():
        weights = (write(row.weights.get(after, 0)) for after in rows)
        share = figures.exactly(stationary[state], screen.pick("≈", "~"))
        table.add_row(screen.label(state), *weights, share, f"{row.entropy:.4f}")
    screen.line()
    screen.show(table)


def _codes(screen: Screen, found: MarkovComparison, name: str, codes: MarkovCodes) -> None:
    source = found.source
    table = screen.table(
        name, *map(screen.label, source.transitions), "L", left=1 + len(codes.by_state)
    )
    rows = [
        (f"after {screen.label(s)}", code, source.transitions[s])
        for s, code in codes.by_state.items()
    ]
    for title, code, symbols in [*rows, ("single code", codes.single, found.memoryless)]:
        words = (Text(code.codewords.get(s, "-"), "codeword") for s in source.transitions)
        table.add_row(title, *words, f"{float(symbols.measure(code).average_length):.4f}")
    screen.line()
    screen.show(table)
    table = screen.table("per symbol", "entropy", "L", "efficiency")
    for title, entropy, length in (
        ("a code for each state", source.entropy_rate, codes.by_state_length),
        ("a single code", found.memoryless.entropy, codes.single_length),
    ):
        efficiency = entropy / (length * math.log2(found.radix))
        average = figures.exactly(length, screen.pick("≈", "~"))
        table.add_row(title, f"{entropy:.4f}", Text(average, "heading"), f"{efficiency:.2%}")
    screen.line()
    screen.show(table)


def _document(found: MarkovComparison) -> dict[str, object]:
    source = found.source
    return {
        "radix": found.radix,
        "transitions": {
            state: {after: float(p) for after, p in row.probabilities.items()}
            for state, row in source.transitions.items()
        },
        "stationary": {state: float(p) for state, p in source.stationary.items()},
        "stationary_exact": {state: figures.ratio(p) for state, p in source.stationary.items()},
        "stationary_entropy": found.memoryless.entropy,
        "entropy_rate": source.entropy_rate,
        "schemes": {
            name: {
                "by_state": {
                    **figures.both_ways("average_length", codes.by_state_length),
                    "codewords": {s: dict(code.codewords) for s, code in codes.by_state.items()},
                },
                "single": {
                    **figures.both_ways("average_length", codes.single_length),
                    "codewords": dict(codes.single.codewords),
                },
            }
            for name, codes in found.schemes.items()
        },
    }
