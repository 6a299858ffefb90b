#!/usr/bin/env bash
# Runs a command against a private one-node Slurm on loopback, and stops that Slurm when the command ends.
# Usage: scripts/local-slurm.sh COMMAND [ARGUMENT…]
#
# For tests only: it has no authentication, so while it runs any local user can submit jobs as you.
set -euo pipefail
PATH=$PATH:/usr/sbin

# The daemons listen on whatever the host's name resolves to.
host=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') || true
if [[ $address != 127.* ]]; then
  echo "$(hostname) resolves to ${address:-nothing}, so Slurm would not stay on loopback. Map it to 127.0.0.1 in /etc/hosts." >&2
  exit 1
fi

state=$(mktemp -d /tmp/slackbench-slurm.XXXXXX)
export SLURM_CONF=$state/slurm.conf
mkdir "$state/controller" "$state/node"

read -r controller_port node_port < <(node -e '
  const servers = [0, 1].map(() => require("node:net").createServer().listen(0, "127.0.0.1"));
  servers[1].on("listening", () => {
    console.log(servers.map((server) => server.address().port).join(" "));
    process.exit();
  });')

cat >"$SLURM_CONF" <<CONF
ClusterName=slackbench
SlurmctldHost=$host($address)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
ReturnToService=2
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
NodeName=$host NodeAddr=$address CPUs=2 RealMemory=8000
PartitionName=local Nodes=$host Default=YES State=UP
CONF

slurmctld -D >"$state/slurmctld.log" 2>&1 &
controller=$!
slurmd -D -N "$host" >"$state/slurmd.log" 2>&1 &
node=$!

stop() {
  # A running job would outlive the daemons.
  timeout 5 scancel --partition=local 2>/dev/null || true
  for _ in {1..50}; do
    [[ -n $(timeout 5 squeue --noheader 2>/dev/null) ]] || break
    sleep 0.2
  done
  kill "$controller" "$node" 2>/dev/null || true
  wait
  rm -rf "$state"
}
trap stop EXIT

until [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; do
  if ((SECONDS > 60)) || ! kill -0 "$controller" || ! kill -0 "$node"; then
    echo "Slurm did not start:" >&2
    tail -n 20 "$state"/*.log >&2
    exit 1
  fi
  sleep 0.2
done

"$@"
