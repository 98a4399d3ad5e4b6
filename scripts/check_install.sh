#!/usr/bin/env bash
# Installs the last commit in clean environments outside the checkout, from a wheel and from a git
# URL, and runs the smoke scale and the README's examples with the package read-only.
# It fetches the dependencies, and needs unshare(1). Use it as ./run scripts/check_install.sh
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset NUMBA_CACHE_DIR VIRTUAL_ENV
cd "$work"

git clone --quiet "$root" source
uv build --quiet --wheel --out-dir dist source
for origin in "$work"/dist/*.whl "git+file://$root"; do
    rm -rf env home cache && mkdir home
    python -m venv env
    uv pip install --quiet --compile-bytecode --python env/bin/python "$origin"
    # A read-only mount binds root too, which permission bits do not.
    PATH=$work/env/bin:$PATH XDG_CACHE_HOME=$work/cache unshare --map-root-user --mount bash -ec '
        mount --bind env env && mount -o remount,bind,ro env && cd home
        majorant reproduce --cores 2 --config scale=smoke >run.log 2>&1 || { tail run.log; exit 1; }
        test -s results/smoke/report.html
        python -m doctest "$0"
        grep "^majorant example" "$0" | bash -eo pipefail >/dev/null
    ' "$work/source/README.md"
    echo "ok: $origin"
done
