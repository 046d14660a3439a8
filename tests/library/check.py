"""libhuffzip as a C programmer gets it. `make library` builds what these need, and runs them."""

import hashlib
import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from support.data import GOLDEN, ROOT

import huffzip

BUILD, HERE = ROOT / "build", Path(__file__).parent
PREFIX = BUILD / "installed"
ARCHIVE, SHARED = PREFIX / "lib" / "libhuffzip.a", PREFIX / "lib" / "libhuffzip.so"
PUBLIC = set(re.findall(r"\b(huffzip_\w+)\(", (PREFIX / "include" / "huffzip.h").read_text()))
ENVIRONMENT = {
    **os.environ,
    "PKG_CONFIG_PATH": str(PREFIX / "lib" / "pkgconfig"),
    "LD_LIBRARY_PATH": str(PREFIX / "lib"),
}

NODE = ["node", "--no-warnings", "--experimental-wasi-unstable-preview1", HERE / "wasi.js"]
HZCATS = {
    "installed": [PREFIX / "bin" / "hzcat"],
    "sanitized": [BUILD / "sanitized" / "hzcat"],
    "wasm": [*NODE, BUILD / "wasm" / "hzcat"],
}
VALID = json.loads((GOLDEN / "valid.json").read_text())
INVALID = json.loads((GOLDEN / "invalid.json").read_text())
CAUSES = {
    "DamagedError": "damaged, or not a .hz file",
    "TruncatedError": "cut short",
    "NewerFormatError": "written by a newer huffzip, or damaged",
}


def run(*command, cwd=ROOT, stdout=subprocess.PIPE, **options):
    return subprocess.run(
        command, cwd=cwd, env=ENVIRONMENT, stdout=stdout, stderr=subprocess.PIPE, **options
    )


def output(*command, **options):
    result = run(*command, text=True, **options)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def symbols(*arguments):
    lines = output("nm", "--portability", *arguments).splitlines()
    return {line.split()[0] for line in lines if line and not line.endswith(":")}


def test_what_is_installed():
    version = huffzip.__version__
    soname = f"libhuffzip.so.{version.split('.')[0]}"
    files = {str(path.relative_to(PREFIX)) for path in PREFIX.rglob("*") if path.is_file()}
    libraries = "libhuffzip.a", "libhuffzip.so", soname, f"libhuffzip.so.{version}"
    others = {"bin/hzcat", "include/huffzip.h", "lib/pkgconfig/libhuffzip.pc"}
    assert files == others | {f"lib/{name}" for name in libraries}
    assert output("pkg-config", "--modversion", "libhuffzip").strip() == version
    dynamic = output("objdump", "--private-headers", SHARED)
    assert re.findall(r"SONAME +(\S+)", dynamic) == [soname]
    assert set(re.findall(r"NEEDED +(lib\w+)", dynamic)) == {"libc"}


def test_every_exported_name_is_prefixed():
    assert symbols("--dynamic", "--defined-only", SHARED) == PUBLIC
    for archive in ARCHIVE, BUILD / "cross" / "libhuffzip.a":
        internal = symbols("--extern-only", "--defined-only", archive) - PUBLIC
        assert {name for name in internal if not name.startswith("huffzip__")} == set()


def test_it_only_allocates_and_moves_memory():
    """So it cannot abort, exit or print. Names with an underscore first are the compiler's."""
    needed = symbols("--undefined-only", ARCHIVE) - symbols("--defined-only", ARCHIVE)
    allowed = r"malloc|calloc|free|madvise|mem(chr|cmp|cpy|move|set)"
    added = r"_GLOBAL_OFFSET_TABLE_|__(popcount|aarch64_|stack_chk_|mem\w+_chk)\w*"
    assert {name for name in needed if not re.fullmatch(f"{allowed}|{added}", name)} == set()


def test_the_only_global_state_is_the_choice_of_kernels():
    table = output("objdump", "--syms", ARCHIVE)
    found = re.findall(r" O (?:\.bss|\.data(?!\.rel\.ro)|\*COM\*).* (\w+)\S*$", table, re.MULTILINE)
    assert set(found) | {"has_avx2"} == {
        "claimed",
        "found",
        "has_avx2",
        "huffzip__shuffles",
        "usable",
    }


@pytest.fixture(scope="module")
def digest():
    return output(BUILD / "sanitized" / "api")


@pytest.mark.parametrize(
    ("compiler", "linking"),
    [("gcc -std=c99", "shared"), ("clang -std=c11", "static"), ("g++ -x c++ -std=c++11", "shared")],
)
def test_a_program_links_through_pkg_config(tmp_path, digest, compiler, linking):
    static = ["--static"] * (linking == "static")
    flags = shlex.split(output("pkg-config", *static, "--cflags", "--libs", "libhuffzip"))
    strict = "-Wall", "-Wextra", "-Wpedantic", "-Werror"
    output(*compiler.split(), *strict, *static, HERE / "api.c", *flags, "-o", tmp_path / "api")
    assert ("libhuffzip.so" in output("objdump", "-p", tmp_path / "api")) == (linking == "shared")
    assert output(tmp_path / "api") == digest


def test_32_bits_and_a_small_stack_give_the_same_bytes(digest):
    assert output(*NODE, BUILD / "wasm" / "api") == digest


def test_threads_may_race_to_the_first_call(tmp_path):
    """The files that have global state are compiled again, for ThreadSanitizer to watch."""
    kernels = ROOT / "libhuffzip" / "kernels"
    sources = HERE / "threads.c", kernels / "dispatch.c", kernels / "shuffles.c"
    flags = "-std=c11", "-g", "-fsanitize=thread", "-pthread", f"-I{PREFIX / 'include'}"
    output("clang", *flags, *sources, BUILD / "clang" / "libhuffzip.a", "-o", tmp_path / "threads")
    output(tmp_path / "threads")


def test_the_example_in_the_readme(tmp_path):
    page = (ROOT / "libhuffzip" / "README.md").read_text(encoding="utf-8")
    pattern = r"```c\n(.*?)```.*?```console\n\$ (.*?)\n(.*?)```"
    source, command, printed = re.search(pattern, page, re.DOTALL).groups()
    (tmp_path / "example.c").write_text(source)
    assert output("sh", "-c", command, cwd=tmp_path) == printed


@pytest.mark.parametrize("build", HZCATS)
def test_hzcat_reads_the_valid_files(tmp_path, build):
    with (tmp_path / "all").open("w+b") as originals:
        output(*HZCATS[build], *VALID, cwd=GOLDEN / "valid", stdout=originals)
        originals.seek(0)
        for name, file in VALID.items():
            assert hashlib.sha256(originals.read(file["size"])).hexdigest() == file["sha256"], name
        assert not originals.read()


@pytest.mark.parametrize("build", HZCATS)
def test_hzcat_has_one_line_for_each_invalid_file(build):
    result = run(*HZCATS[build], *INVALID, cwd=GOLDEN / "invalid", stdout=subprocess.DEVNULL)
    lines = [f"hzcat: {name}: {CAUSES[file['error']]}" for name, file in INVALID.items()]
    assert (result.returncode, result.stderr.decode().splitlines()) == (1, lines)


def test_hzcat_as_a_filter():
    hzcat, data = *HZCATS["sanitized"], (ROOT / "corpus" / "prose.txt").read_bytes() * 150
    packed = huffzip.compress(data)
    assert len(data) > 1 << 20 and run(hzcat, input=packed).stdout == data
    cut = run(hzcat, "-", input=packed[:-20])
    assert (cut.returncode, cut.stderr) == (1, b"hzcat: standard input: cut short\n")
    assert cut.stdout == data[: len(data) >> 20 << 20]
    with open("/dev/full", "wb") as full:
        result = run(hzcat, input=packed, stdout=full)
    assert result.returncode == 1
    assert result.stderr == b"hzcat: standard output: No space left on device\n"
    assert run(hzcat, "no\nfile", "docs").stderr.decode().splitlines() == [
        "hzcat: no?file: No such file or directory",
        "hzcat: docs: Is a directory",
    ]
