#!/usr/bin/env bash
# Runs a command beside a one-node SLURM of its own, and then stops that SLURM.
# It lives in a new network namespace, so nothing leaves loopback.
# No job may ask for more than PRIVATE_SLURM_MINUTES, which is 30 as on a debug partition.
# Needs root, and Debian's slurm-wlm, munge and iproute2.
set -euo pipefail

if [ -z "${PRIVATE_SLURM:-}" ]; then
    PRIVATE_SLURM=$(mktemp -d) exec unshare --net --uts "$0" "$@"
fi
D=$PRIVATE_SLURM
daemons=()
stop() {
    scancel --me 2>/dev/null || true
    for _ in $(seq 20); do
        [ -n "$(squeue --noheader 2>/dev/null)" ] || break
        sleep 1
    done
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$D"
}

ip link set lo up
# glibc resolves no IPv4 name while 127.0.0.1 is the only address, and SLURM looks up its host.
ip address add 127.0.0.2/8 dev lo
hostname localhost
mkdir "$D/state" "$D/spool" "$D/bin"
chmod 755 "$D"
export SLURM_CONF=$D/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=local
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$D/munge.sock
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
StateSaveLocation=$D/state
SlurmdSpoolDir=$D/spool
SlurmctldPidFile=$D/ctld.pid
SlurmdPidFile=$D/d.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0
EnforcePartLimits=ALL
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=debug Nodes=ALL Default=YES State=UP MaxTime=${PRIVATE_SLURM_MINUTES:-30}
CONF
# The executor's nested srun loses SLURM_CONF.
printf '#!/bin/sh\nSLURM_CONF=%q exec %q "$@"\n' "$SLURM_CONF" "$(command -v srun)" >"$D/bin/srun"
chmod +x "$D/bin/srun"
export PATH=$D/bin:$PATH
trap stop EXIT

(umask 077 && head -c 1024 /dev/urandom >"$D/munge.key")
munged -F --force --key-file "$D/munge.key" --socket "$D/munge.sock" \
    --pid-file "$D/munge.pid" --seed-file "$D/munge.seed" >"$D/munge.log" 2>&1 &
daemons+=($!)
sleep 1
slurmctld -D >"$D/ctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$D/d.log" 2>&1 &
daemons+=($!)
for _ in $(seq 30); do
    [ "$(timeout 2 sinfo --noheader --format %t 2>/dev/null)" != idle ] || break
    sleep 1
done
[ "$(timeout 2 sinfo --noheader --format %t)" = idle ] || { tail "$D"/*.log >&2; exit 1; }

"$@"
