# What the scripts that install huffzip share. Source it: it gives them a folder outside the
# checkout, `$work`, with pip and uv in `$work/tools`, and removes that at the end.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'wait; rm -rf "$work"' EXIT
unset PYTHONPATH PYTHONDONTWRITEBYTECODE HUFFZIP_ENGINE VIRTUAL_ENV
export HUFFZIP_REQUIRE_NATIVE=1 PIP_DISABLE_PIP_VERSION_CHECK=1 UV_PYTHON_DOWNLOADS=never

say() { printf '%s: %s\n' "${0##*/}" "$*"; }
fail() { say "$*" >&2; exit 1; }
quietly() {
    local log
    log=$("$@" 2>&1) || fail "failed: $*"$'\n'"$log"
}
pip() { quietly "$work/tools/bin/pip" "$@"; }
uv() { quietly "$work/tools/bin/uv" "$@"; }

# Prints "VERSION PATH" for each CPython that has the stable ABI, the oldest first. They are looked
# for in PYTHONS, a list of paths with colons between them, in pyenv's folder, and where uv looks.
interpreters() {
    local probe='import ssl, sys, sysconfig
if sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED"):
    print("%d.%d %s" % (sys.version_info[0], sys.version_info[1], sys.executable))'
    {
        tr : '\n' <<<"${PYTHONS:-}"
        printf '%s\n' "${PYENV_ROOT:-$HOME/.pyenv}"/versions/*/bin/python3
        "$work/tools/bin/uv" python list --only-installed --quiet | awk '{ print $2 }'
        command -v python3
    } | while read -r python; do
        "$python" -c "$probe" 2>/dev/null || true
    done | sort --version-sort
}

# find_python VERSION prints the path of one that is at hand, or else of one from conda-forge.
find_python() {
    if ! grep -m 1 "^$1 " "$work/interpreters" | cut -d ' ' -f 2-; then
        command -v micromamba >/dev/null || fail "needs Python $1, or micromamba to install it"
        quietly micromamba create --yes --prefix "$work/python$1" --override-channels \
            --channel conda-forge "python=$1"
        echo "$work/python$1/bin/python"
    fi
}

quietly python3 -m venv "$work/tools"
pip install --upgrade 'pip>=22.3' uv
interpreters >"$work/interpreters"
oldest_version=$(sed -n 's/^requires-python = ">=\(.*\)"/\1/p' "$root/pyproject.toml")
