#!/usr/bin/env bash
# Installs the last commit in clean environments outside the checkout: from a wheel, and from a git
# URL with the lowest versions that pyproject.toml allows. With the package read-only, each runs the
# README's examples, `redraw` and both templates; the second runs the smoke scale too.
# It fetches the dependencies, and needs unshare(1). Use it as ./run scripts/check_install.sh
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset NUMBA_CACHE_DIR VIRTUAL_ENV
cd "$work"

git clone --quiet "$root" source
uv build --quiet --wheel --out-dir dist source
cat >use.sh <<'USE'
set -euo pipefail
mount --bind env env && mount -o remount,bind,ro env && cd home
reproduce() { majorant reproduce --cores 2 "$@" >run.log 2>&1 || { tail run.log; exit 1; }; }

python -m doctest ../source/README.md
grep "^majorant example" ../source/README.md | bash -eo pipefail >/dev/null
reproduce redraw --directory elsewhere --config "${@:2}"
test -s elsewhere/results/redrawn/report.html

majorant new-study tails >/dev/null
reproduce --config studies=./tails
sed -i 's/rvs((count, cell\["n"\]), random_state=rng)/&.round(1)/' tails/experiments.py
reproduce --config studies=./tails
grep -q simulate_tails_alternatives run.log
if grep simulate_tails_null run.log; then exit 1; fi

majorant new-study slopes --template estimators >/dev/null
reproduce --config studies=./slopes
cp results/quick/slopes/tables/measures.csv before.csv
printf 'def origin(data):\n    return {"estimate": data[1] @ data[0] / (data[0] @ data[0])}\n' \
    >>slopes/experiments.py
sed -i 's/"huber"/&, "origin"/' slopes/rules.smk
reproduce --config studies=./slopes
test "$(grep -c fit_slopes run.log)" = 1
grep -v origin results/quick/slopes/tables/measures.csv | cmp - before.csv
majorant verify results/quick --seconds 2 >verify.log || { cat verify.log; exit 1; }

if [ "$1" = smoke ]; then
    reproduce --config scale=smoke
    test -s results/smoke/report.html
fi
USE
check() {
    # A read-only mount binds root too, which permission bits do not.
    PATH=$work/env/bin:$PATH XDG_CACHE_HOME=$work/cache unshare --map-root-user --mount bash use.sh "$@"
}
install() {
    rm -rf env home cache && mkdir home && python -m venv --without-pip env
    uv pip install --quiet --compile-bytecode --python env/bin/python "$@"
}

install "$work"/dist/*.whl
check brief seed=1
echo "ok: the wheel"

uv pip compile --quiet --resolution lowest-direct source/pyproject.toml -o lowest.txt >/dev/null
install --constraint lowest.txt "git+file://$root"
check smoke studies=gaffke
echo "ok: git, with the lowest versions"
