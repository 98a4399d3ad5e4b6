#!/usr/bin/env bash
# Runs the smoke scale through the SLURM profile on a private SLURM, cancels a job on the way,
# resumes, and compares the tables with a local run's. Use it as ./run scripts/check_slurm.sh
set -euo pipefail
if [ -z "${PRIVATE_SLURM:-}" ]; then
    exec "$(dirname "$0")/with_private_slurm.sh" "$(realpath "$0")"
fi
work=$(mktemp -d)
cd "$work"
echo "Working in $work"

on_slurm() {
    majorant reproduce --profile slurm --config scale=smoke results_dir=cluster \
        --default-resources slurm_partition=debug --slurm-no-account --latency-wait 5 \
        --slurm-status-command squeue --slurm-init-seconds-before-status-checks 2 \
        --seconds-between-status-checks 2 "$@"
}
shards() { find cluster -name '*.npz' -printf '%p %T@\n' 2>/dev/null | sort; }

on_slurm --retries 0 >cancelled.log 2>&1 &
first=$!
for _ in $(seq 300); do
    [ "$(shards | wc -l)" -lt 3 ] || break
    sleep 1
done
victim=$(squeue --noheader --sort=-t --format %i --states RUNNING,PENDING | sed -n 1p)
echo "Cancelling job $victim"
scancel "$victim"
if wait "$first"; then
    echo "The run did not notice the cancelled job" >&2
    exit 1
fi

shards >before
on_slurm >resumed.log 2>&1
shards >after
[ -z "$(comm -23 before after)" ] || { echo "A finished shard was redone" >&2; exit 1; }
echo "Resumed: $(wc -l <before) shards kept, $(comm -13 before after | wc -l) added"

majorant reproduce tables --cores 2 --config scale=smoke results_dir=local >local.log 2>&1
for tables in local/smoke/*/tables; do
    diff -r "$tables" "cluster/${tables#local/}"
done
echo "All $(find local -path '*/tables/*' | wc -l) table files are byte-identical"
rm -rf "$work"
