#!/usr/bin/env bash
# Runs the template of estimators with a slow method and no `cost` on a private SLURM. It ends one
# job halfway, as a pre-emption would, and then makes squeue fail for a while, as a busy controller
# would. It checks that the jobs last about `job_minutes`, that little work is lost, and that the
# tables equal a local run's. Use it as ./run scripts/check_slurm_sizing.sh
set -euo pipefail
if [ -z "${PRIVATE_SLURM:-}" ]; then
    exec "$(dirname "$0")/with_private_slurm.sh" "$(realpath "$0")" "$@"
fi
fail() {
    echo "$1; see $PWD" >&2
    exit 1
}
scratch=$(mktemp -d)
cd "$scratch"

majorant new-study slopes --template estimators >/dev/null
cat >>slopes/experiments.py <<'PYTHON'


def slow(data):
    import os, time

    if job := os.environ.get("SLURM_JOB_ID"):
        time.sleep(0.1)
        with open("calls", "a") as file:
            print(job, time.time(), file=file)
    return least_squares(data)
PYTHON
sed -i 's/"huber"/&, "slow"/' slopes/rules.smk
# The slow method has 4 cells of 500 replicates, which take 200 s.
sed -i 's/quick: 1000/quick: 500/' slopes/config.yaml
config=(--config studies=./slopes)
touch calls
mkdir bin
printf '#!/bin/sh\n[ ! -e %q ] && exec %q "$@"\n' "$PWD/silent" "$(command -v squeue)" >bin/squeue
chmod +x bin/squeue
PATH=$PWD/bin:$PATH timeout -k 10 900 majorant reproduce tables --profile slurm "${config[@]}" \
    job_minutes=1 results_dir=cluster --default-resources slurm_partition=debug --latency-wait 5 \
    --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2 >cluster.log 2>&1 &
run=$!

victim=
while [ -z "$victim" ] && kill -0 "$run" 2>/dev/null; do
    sleep 1
    victim=$(awk '++calls[$1] == 300 { print $1; exit }' calls)
done
[ -n "$victim" ] || fail "No job of the slow method lasted half a minute"
scancel "$victim"
touch silent && sleep 60 && rm silent
wait "$run" || fail "The run did not go on after job $victim was ended and squeue had failed"

# The first job is the pilot. The victim and its retry share the work of one job.
awk -v victim="$victim" '
    !($1 in first) { first[$1] = $2; jobs[++count] = $1 }
    { last[$1] = $2 }
    END {
        for (i = 1; i <= count; i++) {
            seconds = last[jobs[i]] - first[jobs[i]]
            printf "Job %s%s simulated for %.0f s\n", jobs[i], jobs[i] == victim ? ", which was ended," : "", seconds
            longest = seconds > longest ? seconds : longest
        }
        lost = (NR - 2000) * 0.1
        printf "%.1f s of work were lost\n", lost
        exit !(longest > 40 && longest < 90 && lost >= 0 && lost < 20)
    }' calls || fail "The jobs were not near a minute long, or work was lost"
grep -E '^localrule (fit_slopes|measure_cost)' .snakemake/log/* && fail "The login node simulated"

majorant reproduce tables --cores 2 "${config[@]}" results_dir=local >local.log 2>&1
diff -r local/quick/slopes/tables cluster/quick/slopes/tables
echo "The tables are byte-identical"
rm -rf "$scratch"
