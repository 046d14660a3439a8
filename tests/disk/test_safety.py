"""Whatever happens to the files, nothing is lost, exposed or left half written."""

import errno
import os
import shutil
import stat
import struct
import subprocess
import sys

import pytest
from support.commands import (
    LONG,
    LONG_PACKED,
    PACKED,
    PATIENCE,
    TEXT,
    contents,
    make,
    posix,
    refused,
    run_after,
    started,
    temporary_file,
)
from support.data import MIB

import huffzip

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
as_root = pytest.mark.skipif(
    os.name != "posix" or os.geteuid() != 0, reason="needs files of another owner"
)

ACL = "system.posix_acl_access"


def before_renaming(action):
    """A prelude that acts once the source has been read, while the output has no name yet."""
    return (
        "def hook(event, arguments, todo=[1]):\n"
        f"    if event == 'os.utime' and todo and todo.pop(): {action}\n"
        "sys.addaudithook(hook)"
    )


def failing(function, number):
    """A prelude under which a function of `os` fails, as on a file system that we cannot mount."""
    return (
        f"def fail(*arguments, real=os.{function}):\n"
        "    if real.__name__ == 'close': real(*arguments)  # which frees the descriptor even so\n"
        f"    raise OSError({number}, os.strerror({number}))\n"
        f"os.{function} = fail"
    )


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture
def run_unprivileged(command, tmp_path):
    """Run the command with no power over permissions, even if the tests run as root."""
    prefix = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []
    if prefix and (not shutil.which("setpriv") or subprocess.run([*prefix, "true"]).returncode):
        pytest.skip("cannot drop root's capabilities")
    return lambda *arguments: subprocess.run(
        [*prefix, command, *arguments], cwd=tmp_path, capture_output=True, timeout=PATIENCE
    )


def test_an_existing_output_needs_force_and_a_good_source(run, tmp_path):
    make(tmp_path, files := {"a.hz": PACKED, "a": b"old", "b.hz": PACKED[:-1], "b": b"old"})
    make(tmp_path, {"gone": b"old"})
    refused(run("decompress", "a.hz"), 1, "a: already exists", "-f")
    assert (tmp_path / "a").read_bytes() == b"old"
    assert run("decompress", "-f", "gone.hz", "b.hz", "a.hz").returncode == 3
    assert contents(tmp_path) == {**files, "gone": b"old", "a": TEXT}


def test_a_large_file_is_replaced_and_its_other_names_are_not(run, tmp_path):
    make(tmp_path, {"a.hz": LONG_PACKED * 3, "a": b"old"})
    os.link(tmp_path / "a", tmp_path / "twin")
    assert run("decompress", "-f", "a.hz").returncode == 0
    assert contents(tmp_path) == {"a.hz": LONG_PACKED * 3, "a": LONG * 3, "twin": b"old"}


@pytest.mark.parametrize("prelude", ["", failing("link", errno.EPERM)], ids=["links", "no links"])
def test_an_output_that_appears_meanwhile_survives(tmp_path, prelude):
    make(tmp_path, {"a": TEXT, "b": TEXT})
    prelude += "\n" + before_renaming("open('a.hz', 'w').write('theirs')")
    refused(run_after(prelude, tmp_path, "compress", "-q", "--rm", "a", "b"), 1, "a.hz")
    assert contents(tmp_path) == {"a": TEXT, "a.hz": b"theirs", "b.hz": PACKED}


@posix
def test_force_spares_a_fifo_that_appears_meanwhile(tmp_path):
    make(tmp_path, {"a": TEXT})
    result = run_after(before_renaming("os.mkfifo('a.hz')"), tmp_path, "compress", "-f", "a")
    refused(result, 1, "a.hz")
    assert (tmp_path / "a.hz").is_fifo() and contents(tmp_path) == {"a": TEXT}


def test_data_from_a_pipe_is_synced_before_it_replaces_a_file(tmp_path):
    make(tmp_path, {"out": b"old"})
    result = run_after(failing("fsync", errno.EIO), tmp_path, "compress", "-fo", "out", input=TEXT)
    refused(result, 1, "out: Input/output error")
    assert contents(tmp_path) == {"out": b"old"}


@pytest.mark.parametrize(
    "arguments", ["-c a", "-", "-dc b.hz", pytest.param("-o /dev/stdout a", marks=posix)]
)
def test_synchronous_syncs_a_file_that_is_standard_output(tmp_path, arguments):
    make(tmp_path, {"a": TEXT, "b.hz": PACKED})
    call = failing("fsync", errno.EIO), tmp_path, "-q", "--synchronous", *arguments.split()
    with open(tmp_path / "out", "wb") as out:
        streams = {"capture_output": False, "stdout": out, "stderr": subprocess.PIPE}
        refused(run_after(*call, **streams), 1, "stdout: Input/output error")
    assert run_after(*call).returncode == 0  # a pipe cannot be synced


def test_the_input_is_never_the_output(run, tmp_path):
    make(tmp_path, dict.fromkeys(["hard", "soft", "self"], TEXT))
    os.link(tmp_path / "hard", tmp_path / "hard.hz")
    (os.symlink if os.name == "posix" else os.link)(tmp_path / "soft", tmp_path / "soft.hz")
    before = contents(tmp_path)
    assert run("compress", "-f", "--rm", "hard", "soft").stderr.count(b"same file") == 2
    refused(run("compress", "-f", "self", "-o", "./self"), 1, "same file")
    with open(tmp_path / "self", "ab") as appended, open(tmp_path / "self", "rb") as source:
        streams = {"capture_output": False, "stdout": appended, "stderr": subprocess.PIPE}
        refused(run("compress", "-c", "self", **streams), 1, "same file")
        refused(run("compress", "-fo", "self", input=None, stdin=source), 1, "same file")
    assert contents(tmp_path) == before


def test_an_output_replaces_no_other_input(run, tmp_path):
    make(tmp_path, files := {"a.hz.hz": PACKED, "a.hz": huffzip.compress(b"mine")})
    refused(run("decompress", "-qf", "a.hz.hz", "a.hz"), 1, "a.hz: is one of the inputs")
    assert contents(tmp_path) == {**files, "a": b"mine"}


def test_two_inputs_never_share_an_output(run, tmp_path):
    make(tmp_path, {"one/a": TEXT, "two/a": b"other"})
    result = run("compress", "-qf", "--rm", "--output-dir", "out", "one/a", "two/a")
    refused(result, 1, "output of another input")
    assert contents(tmp_path) == {"out/a.hz": PACKED, "two/a": b"other"}


@posix
def test_a_link_in_the_way_is_replaced_and_not_followed(run, tmp_path):
    make(tmp_path, files := {"a": TEXT, "b": TEXT, "c": TEXT, "precious": b"mine"})
    os.mkfifo(tmp_path / "fifo")
    for name, target in ("a.hz", "precious"), ("b.hz", "nowhere"), ("c.hz", "fifo"):
        (tmp_path / name).symlink_to(target)
    assert run("compress", "a", "b", "c").stderr.count(b"already exists") == 3
    assert run("compress", "-f", "a", "b", "c").returncode == 0
    assert contents(tmp_path) == files | dict.fromkeys(["a.hz", "b.hz", "c.hz"], PACKED)


@posix
def test_a_file_that_turns_into_a_link_is_not_followed(tmp_path):
    make(tmp_path, {"tree/a": TEXT, "tree/b": TEXT, "secret": b"secret"})
    prelude = before_renaming("os.remove('tree/b'); os.symlink('../secret', 'tree/b')")
    refused(run_after(prelude, tmp_path, "compress", "-qr", "tree"), 1, "tree/b: was replaced")
    assert set(contents(tmp_path)) == {"tree/a", "tree/a.hz", "secret"}


@posix
def test_a_write_that_fails_midway_leaves_things_as_they_were(run, tmp_path):
    import resource

    make(tmp_path, files := {"a": LONG, "a.hz": b"old"})
    result = run(
        *("compress", "-f", "--rm", "a"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (MIB, MIB)),
    )
    refused(result, 1, "a.hz: File too large")
    assert contents(tmp_path) == files


@pytest.mark.parametrize("function", ["close", "fsync"])
def test_a_late_write_error_keeps_the_source(tmp_path, function):
    make(tmp_path, {"a": TEXT})
    result = run_after(failing(function, errno.ENOSPC), tmp_path, "compress", "--rm", "a")
    refused(result, 1, "a.hz: No space left")
    assert contents(tmp_path) == {"a": TEXT}


@linux
@pytest.mark.parametrize("arguments", ["compress", "info", "--version"])
def test_a_full_standard_output_is_an_error(run, arguments):
    with open("/dev/full", "wb") as full:
        streams = {"capture_output": False, "stdout": full, "stderr": subprocess.PIPE}
        result = run(arguments, input=PACKED, env={"PYTHONUNBUFFERED": ""}, **streams)
    refused(result, 1, "No space left")


@posix
def test_permissions_that_forbid_get_one_line_each(run_unprivileged, tmp_path):
    make(tmp_path, files := {"fixed/a": TEXT, "shut/a": TEXT, "unreadable": TEXT})
    modes = {"fixed": 0o555, "shut": 0, "unreadable": 0}
    for name, mode in modes.items():
        (tmp_path / name).chmod(mode)
    result = run_unprivileged("compress", "-r", "--rm", *modes)
    moved = run_unprivileged("compress", "-q", "--rm", "fixed/a", "-o", "a.hz")
    for name in modes:
        (tmp_path / name).chmod(0o700)
    assert result.returncode == 1
    assert sorted(result.stderr.decode().splitlines()) == [
        f"huffzip: {name}: Permission denied" for name in ("fixed/a.hz", "shut", "unreadable")
    ]
    refused(moved, 1, "fixed/a: not removed: Permission denied")
    assert contents(tmp_path) == {**files, "a.hz": PACKED}


@posix
def test_rm_syncs_the_file_and_every_new_name_before_it_deletes(tmp_path):
    make(tmp_path, {"a": TEXT})
    prelude = (
        "sys.platform = sys.platform.replace('darwin', 'freebsd')\n"
        "os.fsync = lambda descriptor: print(os.fstat(descriptor).st_ino)\n"
        "sys.addaudithook(lambda event, paths: event in ('os.link', 'os.remove')"
        " and '.tmp' not in paths[event == 'os.link'] and print(event))"
    )
    result = run_after(prelude, tmp_path, "compress", "--rm", "a", "--output-dir", "out")
    top, folder, file = (str((tmp_path / name).stat().st_ino) for name in (".", "out", "out/a.hz"))
    assert result.stdout.decode().split() == [top, file, "os.link", folder, "os.remove"]
    assert contents(tmp_path) == {"out/a.hz": PACKED}


@pytest.mark.parametrize(
    "action",
    [
        "open('a', 'a').write('more')",
        "open('a', 'r+').write('T')",
        # On Windows, Python gives no change time, and a file that is open cannot be renamed.
        pytest.param(
            "t = os.stat('a').st_mtime_ns; open('a', 'r+').write('T'); os.utime('a', ns=(t, t))",
            marks=posix,
        ),
        pytest.param("os.rename('a', 'a.1'); open('a', 'w').write('new')", marks=posix),
        pytest.param("os.rename('a', 'a.1'); os.symlink('a.1', 'a')", marks=posix),
        "os.link('a', 'twin')",
    ],
    ids=["appended", "rewritten", "backdated", "rotated", "made a link", "hard-linked"],
)
def test_rm_keeps_a_source_that_changed(tmp_path, action):
    make(tmp_path, {"a": TEXT})
    result = run_after(before_renaming(action), tmp_path, "compress", "-q", "--rm", "a")
    refused(result, 1, "a: not removed: it changed")
    assert (tmp_path / "a").exists() and (tmp_path / "a.hz").read_bytes() == PACKED


def test_a_source_that_changed_gets_a_warning(tmp_path):
    make(tmp_path, {"a": TEXT})
    prelude = before_renaming("open('a', 'a').write('more')")
    refused(run_after(prelude, tmp_path, "compress", "-q", "a"), 0, "a: changed while")


@pytest.mark.parametrize(
    "arguments",
    ["-c a", "-k a", *(pytest.param(each, marks=posix) for each in ("-o /dev/stdout a", "link"))],
)
def test_rm_keeps_a_source_that_it_should(run, tmp_path, arguments):
    make(tmp_path, {"a": TEXT})
    if arguments == "link":
        (tmp_path / "link").symlink_to("a")
    with open(tmp_path / "out", "wb") as out:
        result = run("compress", "--rm", *arguments.split(), capture_output=False, stdout=out)
    assert result.returncode == 0 and PACKED in contents(tmp_path).values()
    assert (tmp_path / arguments.split()[-1]).read_bytes() == TEXT


@posix
def test_a_descriptor_by_name_is_appended_to_and_not_replaced(run, tmp_path):
    make(tmp_path, {"log": b"before"})
    with open(tmp_path / "log", "ab") as log:
        (tmp_path / "link").symlink_to(f"/dev/fd/{log.fileno()}")
        assert run("compress", "-fo", "link", input=TEXT, pass_fds=[log.fileno()]).returncode == 0
    assert contents(tmp_path) == {"log": b"before" + PACKED}


@posix
def test_a_device_is_written_to_and_left_alone(run, tmp_path):
    make(tmp_path, {"a": TEXT})
    device = tmp_path / "null"
    if os.geteuid():
        device.symlink_to(os.devnull)
    else:  # a copy, since a fault here would cost root the real one
        try:
            os.mknod(device, stat.S_IFCHR | 0o666, os.stat(os.devnull).st_rdev)
            device.write_bytes(b"")
        except PermissionError:
            pytest.skip("cannot make a device")
    before = device.stat()
    for force in [], ["-f"]:
        result = run("compress", "--rm", *force, "a", "-o", "null")
        assert result.returncode == 0 and b"not removed" in result.stderr
    refused(run("compress", "--rm", "null"), 1, "is a device")
    assert device.stat()[:6] == before[:6]
    assert contents(tmp_path) == {"a": TEXT}


@posix
def test_fifos_work_at_both_ends_and_are_left_alone(command, tmp_path):
    for name in "in", "out":
        os.mkfifo(tmp_path / name, 0o640 if name == "in" else 0o600)
    with started([command, "compress", "-f", "--rm", "in", "-o", "out"], tmp_path) as process:
        (tmp_path / "in").write_bytes(TEXT)
        assert (tmp_path / "out").read_bytes() == PACKED
        assert process.wait(PATIENCE) == 0
    assert (tmp_path / "in").is_fifo() and (tmp_path / "out").is_fifo()
    assert mode_of(tmp_path / "out") == 0o600


@posix
def test_a_fifo_in_the_way_does_not_hang_the_run(run, tmp_path):
    make(tmp_path, {"a": TEXT})
    os.mkfifo(tmp_path / "a.hz")
    refused(run("compress", "a"), 1, "a.hz: is a device or a FIFO")


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_process_substitution(command):
    script = '"$0" compress <(echo hello) -o >("$0" -d); "$0" compress <(echo again) | "$0" -d'
    output = subprocess.check_output(["bash", "-c", script, command], timeout=PATIENCE)
    assert sorted(output.split()) == [b"again", b"hello"]


@linux
def test_a_file_whose_size_reads_zero(run, tmp_path):
    result = run("compress", "/proc/version", "-o", "out")
    assert result.returncode == 0 and b"changed" not in result.stderr
    with open("/proc/version", "rb") as file:
        assert huffzip.decompress((tmp_path / "out").read_bytes()) == file.read()


@posix
def test_mode_owner_and_times_carry_over_and_never_leak(run, tmp_path):
    make(tmp_path, {"a": TEXT})
    if os.geteuid() == 0:
        os.chown(tmp_path / "a", 1234, 5678)
    (tmp_path / "a").chmod(0o4640)
    os.utime(tmp_path / "a", ns=(1_000_000_000_123_456_789, 1_100_000_000_987_654_321))
    before = (tmp_path / "a").stat()
    prelude = (
        "sys.addaudithook(lambda event, arguments: event == 'os.chmod'"
        " and print(oct(os.stat(arguments[0]).st_mode & 0o7777)))"
    )
    earlier = run_after(prelude, tmp_path, "compress", "--rm", "a", umask=0).stdout.split()
    # A file that is given away becomes set-user-ID only once it has its new owner.
    assert earlier == ([b"0o600", b"0o640"] if os.geteuid() == 0 else [b"0o600"])
    assert run("decompress", "--rm", "a.hz", umask=0o077).returncode == 0
    after = (tmp_path / "a").stat()
    for field in "st_mode", "st_uid", "st_gid", "st_mtime_ns", "st_atime_ns":
        assert getattr(after, field) == getattr(before, field)


@as_root
@pytest.mark.parametrize("count", [1, 200], ids=["one file", "by workers"])
def test_root_that_may_change_only_its_own_files_keeps_all_too(command, tmp_path, count):
    prefix = ["setpriv", "--bounding-set=-fowner", "--inh-caps=-fowner"]
    if not shutil.which("setpriv") or subprocess.run([*prefix, "true"]).returncode:
        pytest.skip("cannot drop root's capabilities")
    make(tmp_path, files := dict.fromkeys(map(str, range(count)), TEXT))
    for name in files:
        os.chown(tmp_path / name, 1234, 5678)
        os.chmod(tmp_path / name, 0o754)
        os.utime(tmp_path / name, (1, 2))
    subprocess.run([*prefix, command, "-qT2", *files], cwd=tmp_path, check=True)
    for name in files:
        kept = (tmp_path / f"{name}.hz").stat()
        assert (kept.st_uid, kept.st_gid, kept.st_mode, kept.st_mtime) == (1234, 5678, 0o100754, 2)


# As on Windows, which sets times only by name, and may note a write only as the file is closed.
CLOSING_SETS_THE_TIME = """
os.supports_fd.discard(os.utime)
def close(descriptor, real=os.close):
    os.utime(descriptor)
    real(descriptor)
os.close = close
"""


@posix
def test_times_outlast_the_closing_of_the_file(tmp_path):
    make(tmp_path, {"a": TEXT})
    os.utime(tmp_path / "a", (1, 2))
    assert run_after(CLOSING_SETS_THE_TIME, tmp_path, "a").returncode == 0
    assert (tmp_path / "a.hz").stat().st_mtime == 2


@as_root
def test_an_owner_and_group_that_cannot_carry_over_gain_nobody_anything(run_unprivileged, tmp_path):
    modes = {"set-id": (0o6775, 0o755), "group": (0o660, 0o600), "barred": (0o604, 0o600)}
    for name, (mode, _) in modes.items():
        make(tmp_path, {name: TEXT})
        os.chown(tmp_path / name, 1234 if name == "set-id" else 0, 5678)
        (tmp_path / name).chmod(mode)
    assert run_unprivileged("compress", *modes).returncode == 0
    for name, (_, mode) in modes.items():
        assert mode_of(tmp_path / f"{name}.hz") == mode


@linux
def test_access_lists_are_copied_and_not_inherited(run, tmp_path):
    def one_reader(user):
        entries = (1, 6, -1), (2, 4, user), (4, 0, -1), (16, 4, -1), (32, 0, -1)
        return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)

    make(tmp_path, {"listed": TEXT, "plain": TEXT})
    try:
        os.setxattr(tmp_path / "listed", ACL, one_reader(1234))
    except OSError:
        pytest.skip("no access lists on this file system")
    os.setxattr(tmp_path, "system.posix_acl_default", one_reader(4321))
    assert run("compress", "listed", "plain").returncode == 0
    assert os.getxattr(tmp_path / "listed.hz", ACL) == one_reader(1234)
    assert ACL not in os.listxattr(tmp_path / "plain.hz")


@posix
def test_output_from_a_pipe_follows_the_umask(command, tmp_path):
    with started([command, "compress", "-o", "out"], tmp_path, umask=0o027) as process:
        assert mode_of(temporary_file(tmp_path)) == 0o640
        process.communicate(TEXT, PATIENCE)
    assert mode_of(tmp_path / "out") == 0o640


# As on sshfs, where a file has another number under each of its names.
NUMBERED_BY_NAME = """
import shutil
def link(path, name):
    with open(path, 'rb') as source, open(name, 'xb') as copy: shutil.copyfileobj(source, copy)
os.link = link
"""


def test_a_file_system_that_numbers_each_name(tmp_path):
    make(tmp_path, {"a/x": TEXT, "b/x": LONG})
    arguments = "compress", "-qf", "--rm", "a/x", "b/x", "--output-dir", "out"
    refused(run_after(NUMBERED_BY_NAME, tmp_path, *arguments), 1, "already the output of another")
    assert contents(tmp_path) == {"out/x.hz": PACKED, "b/x": LONG}


def test_a_large_output_replaces_the_old_by_a_plain_rename(tmp_path):
    """That is what makes ext4 write the new file out first."""
    make(tmp_path, {"a.hz": LONG_PACKED * 3, "a": b"old"})
    prelude = "sys.addaudithook(lambda event, paths: event == 'os.rename' and print(paths[1]))"
    assert run_after(prelude, tmp_path, "decompress", "-f", "a.hz").stdout.split() == [b"a"]
    assert contents(tmp_path)["a"] == LONG * 3


def test_a_name_that_exists_is_never_a_pattern(run, tmp_path):
    make(tmp_path, others := {"report1.txt": b"other", "out1.hz": b"other"})
    make(tmp_path, {"report[1].txt": TEXT})
    assert run("compress", "--rm", "-f", "report[1].txt", "-o", "out[1].hz").returncode == 0
    assert contents(tmp_path) == others | {"out[1].hz": PACKED}
    refused(run("compress", "--rm", "report[1].txt"), 1, "report[1].txt")
    expanded = run("compress", "rep*.txt").returncode == 0
    assert expanded == (os.name == "nt") == ("report1.txt.hz" in contents(tmp_path))


def test_read_only_files_are_removed_and_replaced_and_stay_read_only(run, tmp_path):
    make(tmp_path, {"a": TEXT, "a.hz": b"old"})
    for name in "a", "a.hz":
        (tmp_path / name).chmod(0o444)
    assert run("compress", "-f", "--rm", "a").returncode == 0
    assert contents(tmp_path) == {"a.hz": PACKED} and mode_of(tmp_path / "a.hz") == 0o444


def test_the_null_device_is_no_terminal(run, tmp_path):
    make(tmp_path, {"a": TEXT})
    assert run("compress", "--rm", "a", "-o", os.devnull).returncode == 0
    assert run("-c", "a", capture_output=False, stdout=subprocess.DEVNULL).returncode == 0
    assert contents(tmp_path) == {"a": TEXT}
