#!/usr/bin/env bash
# Runs the smoke scale, and a new study, through the SLURM profile on a private SLURM with no
# accounting and a limit of 30 minutes. It cancels a job on the way, resumes, and compares the tables
# with a local run's. It then runs check_slurm_sizing.sh.
# Use it as ./run scripts/check_slurm.sh [STUDIES], for example with gaffke.
set -euo pipefail
if [ -z "${PRIVATE_SLURM:-}" ]; then
    exec "$(dirname "$0")/with_private_slurm.sh" "$(realpath "$0")" "$@"
fi
fail() {
    echo "$1; see $PWD" >&2
    exit 1
}
scripts=$(dirname "$0")
scratch=$(mktemp -d)
mkdir "$scratch/a folder" && cd "$scratch/a folder"
echo "Working in $PWD"

majorant new-study tails >/dev/null
ours=$(python -c 'from majorant.study.folder import shipped; print(*shipped(), sep=",")')
config=(--config scale=smoke "studies=./tails,${1:-$ours}")
on_slurm() {
    "${PYTHON:-python}" -m majorant reproduce --profile slurm "${config[@]}" results_dir=cluster \
        --default-resources slurm_partition=debug --latency-wait 5 \
        --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2 "$@"
}
shards() { find cluster -name '*.npz' -printf '%p %T@\n' 2>/dev/null | sort; }

ln -s "$(python -c 'import sys; print(sys.prefix)')" "an env"
PYTHON="$PWD/an env/bin/python" on_slurm >refused.log 2>&1 && fail "A space in Python's path passed"
grep -q MAJORANT_VENV refused.log || fail "A space in Python's path was refused with no remedy"

on_slurm --retries 0 >cancelled.log 2>&1 &
first=$!
for _ in $(seq 300); do
    [ "$(shards | wc -l)" -lt 1 ] || break
    sleep 1
done
victim=$(squeue --noheader --sort=t,-i --format %i --states RUNNING,PENDING | sed -n 1p)
echo "Cancelling job $victim"
scancel "$victim"
wait "$first" && fail "The run did not notice the cancelled job"

shards >before
on_slurm >resumed.log 2>&1 || fail "The run did not resume"
shards >after
[ -z "$(comm -23 before after)" ] || fail "A finished shard was redone"
echo "Resumed: $(wc -l <before) shards kept, $(comm -13 before after | wc -l) added"

# Snakemake's log has a line when a job starts outside the queue, and one when it finishes.
most=$(awk '
    FNR == 1 { split("", running); now = 0 }
    /^(local|Error in )?(rule|checkpoint) / { local = /^local/; brief = 0 }
    /^    log:/ { brief = local }
    /^    jobid:/ && brief { running[$2]; brief = 0; if (++now > most) most = now }
    /^Finished jobid:/ && ($3 in running) { now-- }
    END { print most + 0 }' .snakemake/log/*)
[ "$most" = 1 ] || fail "The login node ran $most jobs at once"
echo "The login node ran one job at a time"

majorant reproduce tables --cores 2 "${config[@]}" results_dir=local >local.log 2>&1
for tables in local/smoke/*/tables; do
    diff -r "$tables" "cluster/${tables#local/}"
done
echo "All $(find local -path '*/tables/*' | wc -l) table files are byte-identical"
cd "$scripts" && rm -rf "$scratch"
"$scripts/check_slurm_sizing.sh"
