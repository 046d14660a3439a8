"""Seeded tables, JSON and logs, as the programs that make them would write them."""

import csv
import io
import json
import random
from datetime import datetime, timedelta

CITIES = {
    "Lisbon": "PT", "Porto": "PT", "Zürich": "CH", "Basel": "CH", "São Paulo": "BR", "Osaka": "JP",
    "Nairobi": "KE", "Washington, DC": "US", "Lima": "PE", "Kraków": "PL", "Oslo": "NO",
}  # fmt: skip
NOTES = "", "", "", "", "gift", "fragile", 'marked "urgent"', "ring twice,\nthen leave it"
ODD_VALUES = (
    b"", b"-0", b"+0", b"007", b"1e5", b"1E+05", b"0.10", b"-.5", b"1.", b"9" * 19, b"9" * 20,
    b"1234567890" * 4, b"18446744073709551616", b"0x00FF", b"deadBEEF", b"NaN", b'"', b'""', b"\\",
    b'\\"', b"\0", b"\xff\xfe", b"\xc3", b"\r", b"\n", b"\r\n", b"{", b"]", b",", b":", b" " * 70,
    "٣٤".encode(), b"0" * 65, b"a" * 300,
)  # fmt: skip


def orders(count, seed=0):
    rng, time = random.Random(seed), datetime(2024, 2, 27, 8)
    for number in range(count):
        time += timedelta(seconds=rng.randrange(90))
        city = rng.choice([*CITIES])
        yield {
            "id": 70_000 + number,
            "placed": time.isoformat(" "),
            "city": city,
            "country": CITIES[city],
            "items": min(rng.randrange(1, 30), rng.randrange(1, 30)),
            "total": round(rng.lognormvariate(3, 1), 2),
            "paid": rng.random() < 0.9,
            "note": rng.choice(NOTES),
        }


def table(count, seed=0, decimal_mark=".", **dialect):
    writer = csv.writer(text := io.StringIO(), **{"lineterminator": "\n", **dialect})
    writer.writerow(next(orders(1)))
    for order in orders(count, seed):
        order["total"] = f"{order['total']:.2f}".replace(".", decimal_mark)
        writer.writerow(order.values())
    return text.getvalue().encode()


def aligned(count, seed=0):
    line = "{id:>8}  {placed}  {city:<16}{country:<4}{items:>4}{total:>10.2f}\n"
    return "".join(line.format(**order) for order in orders(count, seed)).encode()


def documents(count, seed=0):
    """With nested objects, arrays of any length, and keys that are missing."""
    for order in orders(count, seed):
        order["address"] = {key: order.pop(key) for key in ("city", "country")}
        order["items"] = [{"line": line} for line in range(order["items"] // 4)]
        yield {key: value for key, value in order.items() if value != ""}


def json_lines(count, seed=0):
    return "".join(json.dumps(each) + "\n" for each in documents(count, seed)).encode()


def minified(count, seed=0):
    return json.dumps([*documents(count, seed)], separators=(",", ":")).encode()


def indented(count, seed=0):
    return json.dumps({"orders": [*documents(count, seed)]}, indent=2, ensure_ascii=False).encode()


def log(count, seed=0):
    rng, lines = random.Random(seed), []
    for order in orders(count, seed):
        host, port = f"10.0.{rng.randrange(3)}.{rng.randrange(40)}", rng.randrange(32768, 61000)
        kinds = [
            "INFO  [gateway] accepted a connection from {host}:{port}",
            "INFO  [orders] order {id} of {items} items is placed in {city}",
            "DEBUG [payments] charged {total} to the card of order {id} in {items} ms",
            "WARN  [gateway] {host} is slow: retry {items} of 30",
            "ERROR [payments] order {id} failed\njava.io.IOException: reset by {host}\n"
            "\tat shop.Card.charge(Card.java:212)\n\tat shop.Order.pay(Order.java:{items})",
        ]
        [kind] = rng.choices(kinds, [8, 8, 8, 2, 1])
        lines.append(f"{order['placed']} {kind.format(host=host, port=port, **order)}\n")
    return "".join(lines).encode()


KINDS = {kind.__name__: kind for kind in (table, aligned, json_lines, minified, indented, log)}


def spoiled(data, rng):
    """With odd values in the place of some bytes, and cut anywhere at both ends."""
    data = bytearray(data)
    for _ in range(rng.choice([1, 5, 200])):
        place = rng.randrange(len(data))
        data[place : place + rng.choice([0, 1, 7])] = rng.choice(ODD_VALUES)
    return bytes(data[rng.randrange(len(data) // 8 + 1) :][: rng.randint(1, len(data) * 2)])
