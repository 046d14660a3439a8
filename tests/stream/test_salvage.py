"""Salvage through the library; the command's side of it is in the command's tests."""

import io
import random
import tracemalloc

import pytest
from support.crafting import flips, frame_of, records_of
from support.files import Trickle

import huffzip
from huffzip.engines import find_engine
from huffzip.format.records import FRAME_START, LARGEST_CHUNK, Frame
from huffzip.stream import salvage as salvaging
from huffzip.stream.salvage import Loss, salvage
from huffzip.stream.window import Window

PARTS = [bytes(random.Random(seed).choices(b"abcde", k=60 + seed)) for seed in range(5)]
WHOLE = b"".join(PARTS)
FILE = frame_of(PARTS)
START, *CHUNKS, END = records_of(FILE)


def salvaged(data):
    items = list(salvage(io.BytesIO(data), find_engine()))
    losses = [(item.start, item.end) for item in items if isinstance(item, Loss)]
    return b"".join(item for item in items if not isinstance(item, Loss)), losses


def without(*lost):
    """What salvage should give when these neighbouring chunks are gone."""
    start = sum(map(len, PARTS[: lost[0]]))
    end = sum(map(len, PARTS[: lost[-1] + 1]))
    return WHOLE[:start] + WHOLE[end:], [(start, end)]


def test_an_intact_file_loses_nothing():
    assert salvaged(FILE + huffzip.compress(b"") + FILE) == (WHOLE + WHOLE, [])


@pytest.mark.parametrize("number", range(len(PARTS)))
def test_any_flipped_bit_in_a_chunk_costs_that_chunk_alone(number):
    start = len(START) + sum(map(len, CHUNKS[:number]))
    kept, losses = without(number)
    for damaged in flips(FILE + FILE, start, start + len(CHUNKS[number])):
        assert salvaged(damaged) == (kept + WHOLE, losses)


def test_a_flipped_bit_in_the_framing_costs_nothing():
    for damaged in flips(FILE, 0, len(START)):
        assert salvaged(damaged) == (WHOLE, [(0, 0)])
    for tail, more in (b"", b""), (FILE, WHOLE):
        for damaged in flips(FILE + tail, len(FILE) - len(END), len(FILE) + len(tail[:4])):
            assert salvaged(damaged) == (WHOLE + more, [(len(WHOLE), len(WHOLE))])


def test_a_cut_file_keeps_its_whole_chunks():
    for size in range(len(START), len(FILE)):
        whole = sum(len(START) + sum(map(len, CHUNKS[: n + 1])) <= size for n in range(len(CHUNKS)))
        kept = b"".join(PARTS[:whole])
        sure = size >= len(FILE) - len(END) + 2
        assert salvaged(FILE[:size]) == (kept, [(len(kept), len(kept) if sure else None)])


@pytest.mark.parametrize("number", range(len(PARTS)))
@pytest.mark.parametrize("remains", [0, 5, 30])
def test_missing_bytes(number, remains):
    chunks = [*CHUNKS[:number], CHUNKS[number][:remains], *CHUNKS[number + 1 :]]
    assert salvaged(b"".join([START, *chunks, END])) == without(number)


def test_a_burst_over_several_chunks():
    start = len(START + CHUNKS[0]) + 3
    size = len(CHUNKS[1] + CHUNKS[2]) + 3
    assert salvaged(FILE[:start] + bytes(size) + FILE[start + size :]) == without(1, 2, 3)


def test_a_false_position_after_other_damage_hides_no_later_chunk():
    second, third = bytearray(CHUNKS[1]), bytearray(CHUNKS[2])
    second[-1] ^= 1
    third[2:3] = b"\xff\xff\x7f"
    assert salvaged(b"".join([START, CHUNKS[0], second, third, *CHUNKS[3:], END])) == without(1, 2)


def test_a_doubled_chunk_and_added_junk_cost_nothing():
    place = len(PARTS[0] + PARTS[1])
    for extra in CHUNKS[1], b"junk", bytes(200_000):
        damaged = b"".join([START, *CHUNKS[:2], extra, *CHUNKS[2:], END])
        assert salvaged(damaged) == (WHOLE, [(place, place)])


def test_a_frame_appended_to_a_cut_one():
    cut = START + CHUNKS[0] + CHUNKS[1][:30]
    for other in FILE, huffzip.compress(b"x"):
        assert salvaged(cut + other) == (PARTS[0] + huffzip.decompress(other), [(60, None)])


def test_a_burst_over_the_end_of_a_frame_and_the_start_of_the_next():
    size = len(FILE) - len(END) - 10
    damaged = FILE[:size] + bytes(10 + len(END) + 10) + FILE[10:]
    kept = b"".join(PARTS[:-1])
    assert salvaged(damaged) == (kept + b"".join(PARTS[1:]), [(len(kept), None)])


def test_a_hz_file_within_the_original_is_never_taken_for_the_real_thing():
    noise = random.Random(1).randbytes(1500)
    outer = frame_of([b"first", noise + FILE + noise, b"last"])
    start, first, middle, *_ = records_of(outer)
    assert FILE in middle
    offset = len(start + first)
    for damaged in flips(outer, offset, offset + 24):
        assert salvaged(damaged)[0] == b"firstlast"
    inner = outer.index(FILE)
    for size in (inner + len(FILE) - 20, inner + len(FILE) + 20):
        assert salvaged(outer[:size]) == (b"first", [(5, None)])


def test_a_loss_across_the_join_of_two_files_is_never_called_nothing():
    others = [part.upper() for part in PARTS]
    _, *chunks, end = records_of(frame_of(others))
    rest = b"".join([*chunks[1:], end])
    for between in CHUNKS[1][:30], bytes(300):
        output, losses = salvaged(START + CHUNKS[0] + between + rest)
        assert (output, losses) == (PARTS[0] + b"".join(others[1:]), [(60, None)])
    for size in range(12):
        assert salvaged(START + CHUNKS[0] + CHUNKS[1][:size] + FILE)[1] == [(60, None)]


def test_missing_bytes_and_then_a_bad_header():
    damaged = [START, CHUNKS[0], CHUNKS[1][:-5], CHUNKS[2], b"?" + CHUNKS[3][1:], CHUNKS[4], END]
    assert salvaged(b"".join(damaged))[0] == PARTS[0] + PARTS[2] + PARTS[4]


@pytest.mark.parametrize("missing", range(1, 5))
def test_a_file_without_its_first_bytes(missing):
    assert salvaged(FILE[missing:]) == (WHOLE, [(0, 0)])


def test_of_two_swapped_chunks_one_is_kept():
    swapped = [START, CHUNKS[0], CHUNKS[2], CHUNKS[1], *CHUNKS[3:], END]
    kept, losses = without(1)
    place = sum(map(len, PARTS[:3]))
    assert salvaged(b"".join(swapped)) == (kept, [*losses, (place, place)])


def test_much_looking_ahead_costs_no_chunk(monkeypatch):
    monkeypatch.setattr(salvaging, "_FIRST_RATION", 10_000)
    output, losses = salvaged((huffzip.compress(b"line\n") + b"?") * 200)
    assert (output, len(losses)) == (b"line\n" * 200, 200)


def test_a_file_with_no_frame_is_refused():
    with pytest.raises(huffzip.DamagedError, match="gzip"):
        salvaged(b"\x1f\x8b" + bytes(100))


@pytest.mark.parametrize("in_place", [True, False])
def test_forged_headers_get_a_bounded_number_of_tries(monkeypatch, in_place):
    tries = []
    decode = salvaging.decode_chunk
    monkeypatch.setattr(salvaging, "decode_chunk", lambda *a: tries.append(1) or decode(*a))
    forged = bytearray(FRAME_START)
    for position in range(1, 3000):
        frame = Frame(position, len(forged) if in_place else 4, b"link")
        forged += frame.add_chunk(0, 0, LARGEST_CHUNK, LARGEST_CHUNK, 0)
    assert salvaged(bytes(forged) + bytes(LARGEST_CHUNK))[0] == b""
    assert 0 < len(tries) < 30


def lines(seed, count):
    rng = random.Random(seed)
    return b"".join(b"GET /page/%d 200\n" % rng.randrange(10**6) for _ in range(count))


@pytest.mark.parametrize("model", ["bytes", "lz", "bwt"])
def test_a_log_of_runs_of_which_the_first_was_cut_early_in_a_long_chunk(model):
    first = frame_of([b"one", lines(0, 15_000)], model=model)
    unclosed = FILE[: -len(END)]
    for last in unclosed, unclosed + frame_of([lines(1, 99)])[:200]:
        log = first[: len(first) // 3] + huffzip.compress(b"two") + last
        assert salvaged(log) == (
            b"onetwo" + WHOLE,
            [(3, None), *[(316, None)] * (1 + (last != unclosed))],
        )


@pytest.mark.parametrize("model", ["bytes", "lz"])
def test_a_hz_file_in_a_raw_block_among_coded_ones(engine, model):
    noise = random.Random(1).randbytes(40_000)
    inner = frame_of([noise[:99], noise[100:199]])
    held = lines(0, 900) + noise[200:20_000] + inner + noise[20_000:] + lines(1, 900)
    outer = frame_of([b"first", held], model=model)
    at = outer.index(inner[:100])
    assert len(outer) < len(held)
    for size in at + 150, at + len(inner) + 50:
        assert salvaged(outer[:size]) == (b"first", [(5, None)])
        assert salvaged(outer[:size] + FILE)[0] == b"first" + WHOLE


def test_a_hz_file_that_spans_raw_chunks_stays_data_when_a_header_is_deleted():
    inner = frame_of([random.Random(seed).randbytes(300) for seed in range(6)])
    outer = frame_of(parts := [inner[:700], inner[700:1400], inner[1400:]])
    start, *chunks, end = records_of(outer)
    for hit in range(3):
        rest = [*chunks[:hit], chunks[hit][40:], *chunks[hit + 1 :]]
        assert salvaged(b"".join([start, *rest, end]))[0] == b"".join(
            parts[:hit] + parts[hit + 1 :]
        )


def test_a_hz_file_in_the_last_chunk_of_an_open_frame_stays_data_under_any_flip():
    noise = random.Random(1).randbytes(1500)
    start, first, last, _ = records_of(frame_of([b"first", noise + FILE + noise]))
    for damaged in flips(last, 0, 24):
        assert salvaged(start + first + damaged)[0] == b"first"


def test_no_data_is_called_lost_only_if_that_is_proven():
    def messages(data):
        return [
            str(item) for item in salvage(io.BytesIO(data), find_engine()) if type(item) is Loss
        ]

    for size in range(1, len(START + CHUNKS[0])):
        for after in b"", FILE:
            (message,) = messages(FILE + FILE[:size] + after)
            assert message.startswith("lost an unknown number of bytes from 310 on")
    for size in range(2, len(END)):
        (message,) = messages(FILE[: size - len(END)])
        assert message.startswith("lost nothing of this frame, but any frames after it are gone")
    for remains in END, END[2:], bytes(len(END)):
        (message,) = messages(FILE + remains + FILE)
        assert message.startswith("lost an unknown number")


def test_a_stretch_that_was_written_twice_comes_out_once():
    end = len(START + CHUNKS[0] + CHUNKS[1] + CHUNKS[2])
    for size in end, end + 9:
        for again in range(len(START + CHUNKS[0]), end):
            assert salvaged(FILE[:size] + FILE[again:])[0] == WHOLE


DAMAGED_RUNS = {
    "cut": lambda number: frame_of([b"%d" % number, PARTS[0]])[:-20],
    "headless": lambda number: frame_of([PARTS[0], b"%d" % number])[20:],
    "forged": lambda number: FRAME_START + Frame().add_chunk(0, 0, 50_000, 50_000, number),
}


@pytest.mark.parametrize("name", DAMAGED_RUNS)
def test_work_grows_in_step_with_the_damage(monkeypatch, name):
    monkeypatch.setattr(salvaging, "_FIRST_RATION", 0)
    get, looks = Window.get, []
    monkeypatch.setattr(Window, "get", lambda *a: looks.append(len(got := get(*a))) or got)

    def work(count):
        looks.clear()
        salvaged(FILE + b"".join(map(DAMAGED_RUNS[name], range(1000, 1000 + count))))
        return len(looks), sum(looks)

    for few, many in zip(work(100), work(400), strict=True):
        assert few < many < 5 * few


def test_memory_stays_flat_through_endless_damage():
    source, output = Trickle(FILE[:-20] + b"?" * (1 << 20), times=40, step=1 << 16), 0
    tracemalloc.start()
    try:
        for item in salvage(source, find_engine()):
            output += not isinstance(item, Loss)
        assert tracemalloc.get_traced_memory()[1] < 4 * LARGEST_CHUNK
    finally:
        tracemalloc.stop()
    assert output == 40 * (len(PARTS) - 1)
