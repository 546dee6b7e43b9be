#!/bin/bash
# A one-node Slurm on loopback, for test/jobs/slurm.test.ts. It needs root.
#   .ci/slurm.sh install      installs Slurm with apt-get, unless it is there
#   .ci/slurm.sh start DIR    then: export SLURM_CONF=DIR/slurm.conf
#   .ci/slurm.sh stop DIR     ends the jobs and the two daemons that `start` began
set -euo pipefail
PATH=$PATH:/usr/sbin

install_slurm() {
  if command -v slurmctld slurmd sbatch | wc -l | grep -qx 3; then return; fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client
}

write_configuration() {
  # The small MaxArraySize makes a short series span several arrays.
  cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=4
MailProg=/bin/true
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/ctld.pid
SlurmdPidFile=$folder/d.pid
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=n1 Default=YES State=UP
CONF
}

# Prints the id of a daemon that `start` began. After it has ended, the id may be another process's.
own_daemon() {
  local pid
  pid=$(cat "$folder/$1.started" 2>/dev/null) || return 1
  grep -qzxF "SLURM_CONF=$SLURM_CONF" "/proc/$pid/environ" 2>/dev/null && grep -qx "$1" "/proc/$pid/comm" && echo "$pid"
}

start_daemon() {
  "$@" >"$folder/$1.log" 2>&1 </dev/null &
  echo $! >"$folder/$1.started"
}

start() {
  if own_daemon slurmctld >/dev/null; then return; fi
  mkdir -p "$folder/state" "$folder/spool"
  write_configuration
  start_daemon slurmctld -D -c
  start_daemon slurmd -D -N n1
  for _ in $(seq 60); do
    sleep 0.5
    # Without its own daemons, whatever answers on these ports is somebody else's cluster.
    own_daemon slurmctld >/dev/null && own_daemon slurmd >/dev/null || break
    if [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; then return; fi
  done
  echo "Slurm did not come up:" >&2
  tail -n 20 "$folder"/*.log >&2
  stop
  exit 1
}

stop() {
  local daemon pid
  if own_daemon slurmctld >/dev/null; then
    scancel --partition=main || true
    for _ in $(seq 40); do
      [ -z "$(squeue --noheader 2>/dev/null)" ] && break
      sleep 0.25
    done
  fi
  for daemon in slurmd slurmctld; do
    if pid=$(own_daemon "$daemon"); then kill "$pid"; fi
    for _ in $(seq 40); do
      own_daemon "$daemon" >/dev/null || break
      sleep 0.25
    done
    rm -f "$folder/$daemon.started"
  done
}

case "${1:-} $#" in
  "install 1") install_slurm ;;
  "start 2" | "stop 2")
    folder=$(realpath -m "$2")
    export SLURM_CONF=$folder/slurm.conf
    "$1"
    ;;
  *)
    echo "usage: $0 install | start DIR | stop DIR" >&2
    exit 2
    ;;
esac
