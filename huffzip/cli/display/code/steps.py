"""`--steps`: each construction, as a textbook shows it."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import groupby

from rich.table import Table
from rich.text import Text

from huffzip.analysis.comparison import Comparison, SchemeCode
from huffzip.cli.display.console import Screen
from huffzip.codes import Code, Fork, Interval
from huffzip.codes.digits import DIGITS, spell
from huffzip.codes.schemes import ALL_SCHEMES
from huffzip.codes.source import TIES, information
from huffzip.text import figures
from huffzip.text.wording import plural

_MOST_NAMED = 8  # symbols in one group
_MOST_COLUMNS = 3  # digits that get a column each
_MOST_QUEUED = 8  # symbols for which the nodes left after each merge are listed

Writer = Callable[[Fraction | int], str]


def show_steps(screen: Screen, comparison: Comparison, result: SchemeCode) -> None:
    screen.heading(f"{result.name}: steps")
    count, radix = len(comparison.blocks.weights), comparison.options.radix
    write = figures.weight_writer(comparison.blocks.weights.values())
    forks = [step for step in result.steps if isinstance(step, Fork)]
    method = None if comparison.options.lengths else ALL_SCHEMES[result.name].method
    if not method:
        _counting_up(screen, result.code)
    elif count == 1:
        screen.print("There is nothing to choose: the one symbol gets the digit 0.")
    elif method == "merge":
        _merges(screen, comparison, forks, write)
    elif method == "cut":
        _cuts(screen, forks, radix, write, in_order=result.name == "shannon-fano")
    elif method in ("accumulate", "midpoint"):
        intervals = [step for step in result.steps if isinstance(step, Interval)]
        _intervals(screen, intervals, radix, elias=method == "midpoint")
    else:
        length = len(next(iter(result.own.codewords.values())))
        screen.print(
            f"Number the {count} symbols from 0, with {plural(length, 'digit')} each: "
            f"{radix}^{length - 1} < {count} {screen.pick('≤', '<=')} {radix}^{length}."
        )
    if comparison.options.swap_digits and method not in (None, "merge", "cut"):
        screen.print("Then swap the digits.")
    if result.code != result.own:
        _renumbering(screen, result, comparison.options.max_length)


def _merges(screen: Screen, comparison: Comparison, forks: list[Fork[str]], write: Writer) -> None:
    options = comparison.options
    radix, newest_first = options.radix, options.ties == TIES[1]
    if options.textbook:
        end = "lower" if options.swap_digits else "upper"
        screen.print(f"List by falling weight, and merge the last {radix}. The {end} one gets 0.")
        rule = f"A merged node is listed {'below' if newest_first else 'above'} its equals."
    else:
        end = "heaviest" if options.swap_digits else "lightest"
        screen.print(
            f"Merge the {radix} lightest nodes, and give them digits from 0, the {end} first."
        )
        first = "the newest merged node" if newest_first else "a symbol, or else the oldest node,"
        rule = f"Among equals, {first} is taken first."
    if padding := radix - sum(map(bool, forks[0].groups)):
        screen.print(f"The first merge is padded with {plural(padding, 'node')} of weight 0.")
    screen.print("A symbol's codeword is its digits, read from the last step back to the first.")
    queue = sorted(comparison.blocks.weights.values())
    queued = len(queue) <= _MOST_QUEUED
    table = _fork_table(screen, radix)
    table.add_column("sum", justify="right", overflow="fold")
    if queued:
        table.add_column("nodes left", overflow="fold", ratio=1)
    for fork, row in zip(forks, _branches(screen, forks, radix, write, "padding"), strict=True):
        total = sum(fork.weights)
        row.append(Text(write(total)))
        if queued:
            queue = sorted([*queue[sum(map(bool, fork.groups)) :], total])
            newest = queue.index(total) + (0 if newest_first else queue.count(total) - 1)
            left = [Text(write(w), "good" if at == newest else "") for at, w in enumerate(queue)]
            row.append(Text(" ").join(left[::-1] if options.textbook else left))
        table.add_row(*row)
    _show_forks(screen, table, forks, f"another node of equal weight could be taken.\n{rule}")


def _show_forks(screen: Screen, table: Table, forks: list[Fork[str]], tie: str) -> None:
    screen.line()
    screen.show(table)
    if any(fork.tie for fork in forks):
        screen.line()
        screen.print(Text.assemble(("tie", "caution"), f": {tie}"))


def _cuts(
    screen: Screen, forks: list[Fork[str]], radix: int, write: Writer, in_order: bool
) -> None:
    if radix > 2:
        screen.print(f"Sort by falling weight, and cut into the {radix} groups that are most even.")
    elif in_order:
        screen.print("Sort by falling weight, and cut where the sides' weights are closest.")
    else:
        screen.print("Without sorting, cut into the two subsets that are closest in weight.")
    screen.print("A symbol's codeword is its digits, read from the first step to the last.")
    table = _fork_table(screen, radix)
    table.add_column("gap", justify="right", overflow="fold")
    table.add_column("digits so far", style="codeword", overflow="fold")
    for fork, row in zip(forks, _branches(screen, forks, radix, write, "-"), strict=True):
        table.add_row(*row, write(max(fork.weights) - min(filter(None, fork.weights))), fork.prefix)
    _show_forks(
        screen, table, forks, "moving one symbol across would balance the sides equally well."
    )


def _fork_table(screen: Screen, radix: int) -> Table:
    """A column for each digit where they fit, and otherwise one for all."""
    headers = [f"digit {digit}" for digit in range(radix)] if radix <= _MOST_COLUMNS else ["digits"]
    table = screen.table("step", *headers, left=1 + len(headers))
    table.columns[0].style = "muted"
    for column in table.columns[1:]:
        column.ratio = 1
    return table


def _branches(
    screen: Screen, forks: list[Fork[str]], radix: int, write: Writer, unused: str
) -> Iterator[list[Text]]:
    """For each step, the cells under `_fork_table`'s headings."""
    numbers = {fork.prefix: number for number, fork in enumerate(forks, 1)}
    for fork in forks:
        cells = []
        for digit, group, weight in zip(DIGITS, fork.groups, fork.weights, strict=False):
            if not group:
                cells += [Text(unused, "muted")] * (radix <= _MOST_COLUMNS)
                continue
            if len(group) > _MOST_NAMED:
                name = Text(f"all of step {numbers[fork.prefix + digit]}")
            else:
                labels = [screen.label(symbol) for symbol in group]
                name = Text((", " if " " in "".join(labels) else " ").join(labels), "symbol")
            start = f"{digit}: " if radix > _MOST_COLUMNS else ""
            cells.append(Text.assemble((start, "codeword"), name, f" ({write(weight)})"))
        if radix > _MOST_COLUMNS:
            cells = [Text("\n").join(cells)]
        else:
            cells += [Text(unused, "muted")] * (radix - len(cells))
        yield [Text.assemble(str(numbers[fork.prefix]), (" tie" * fork.tie, "caution")), *cells]


def _intervals(screen: Screen, intervals: list[Interval[str]], radix: int, elias: bool) -> None:
    log, point = f"log{radix}(1/p)", "F - p/2" if elias else "F"
    if elias:
        screen.print("Keep the order. F is the sum of p up to and including the symbol.")
    else:
        screen.print("Sort by falling probability p. F is the sum of p over the earlier symbols.")
    rule = f"The length is {log} rounded up{', plus 1' * elias}"
    screen.print(f"{rule}, and the codeword is that many digits of {point}.")
    table = screen.table("symbol", "p", log, "length", *["F"] * elias, point)
    table.columns[0].style = "symbol"
    table.add_column(f"{'' if elias else 'F '}in base {radix}", overflow="fold")
    table.add_column("codeword", style="codeword", overflow="fold")
    for step in intervals:
        length, p = len(step.codeword), step.probability
        points = [step.start + p, step.midpoint] if elias else [step.start]
        value, rest = divmod(points[-1] * radix ** (length + 3), 1)
        digits = spell(value, length + 3, radix) + (screen.pick("…", "...") if rest else "")
        table.add_row(
            screen.label(step.symbol),
            figures.probability(p),
            f"{information(p.numerator, p.denominator) / math.log2(radix):.3f}",
            str(length),
            *(f"{float(each):.4f}" for each in points),
            Text.assemble("0.", (digits[:length], "codeword"), (digits[length:], "muted")),
            step.codeword,
        )
    screen.line()
    screen.show(table)


def _counting_up(screen: Screen, code: Code[str]) -> None:
    screen.print("Count up from zero, the shortest first. For a longer codeword, append zeros.")
    table = screen.table("length", "codewords", left=0)
    for header in "first", "last":
        table.add_column(header, style="codeword", overflow="fold")
    for length, group in groupby(sorted(code.codewords.values()), len):
        words = list(group)
        table.add_row(str(length), str(len(words)), words[0], words[-1])
    screen.line()
    screen.show(table)


def _renumbering(screen: Screen, result: SchemeCode, limit: int | None) -> None:
    screen.line()
    own, final = (max(map(len, code.codewords.values())) for code in (result.own, result.code))
    if final < own:
        screen.print(f"A codeword is longer than {limit}, so package-merge finds new lengths.")
    screen.print("Keep only the lengths, and number the codewords from the shortest on.")
    table = screen.table("symbol", "length")
    table.add_column("constructed", overflow="fold")
    table.add_column("canonical", style="codeword", overflow="fold")
    for symbol, word in sorted(result.code.codewords.items(), key=lambda item: item[1]):
        label = Text(screen.label(symbol), "symbol")
        table.add_row(label, str(len(word)), result.own.codewords[symbol], word)
    screen.line()
    screen.show(table)
