#!/usr/bin/env bash
# Measures a cluster of real processes on loopback: the CPU time of one silo against two.
# usage: cluster.sh SIMCLUSTER    (Linux; needs redis-server, curl and jq, and the ports from 16379 to 16402)
set -euo pipefail
tool="$(realpath "$(command -v "$1")")"
scenario="$(realpath "$(dirname "$0")/Scenarios/bench-poisson.yaml")"
redis=127.0.0.1:16379
work="$(mktemp -d)"
cd "$work"
trap 'stop_cluster; rm -rf "$work"' EXIT

start_cluster() {
  rm -rf appendonlydir out
  redis-server --bind 127.0.0.1 --port 16379 --appendonly yes --save '' >redis.log &
  until grep -qs 'Ready to accept' redis.log; do sleep 0.1; done
  silos=()
  for ((n = 1; n <= $1; n++)); do
    "$tool" serve --redis $redis --silo-port $((16380 + n)) --gateway-port $((16390 + n)) --http $((16400 + n)) 2>"silo$n.log" &
    silos[n]=$!
    until curl -sf "127.0.0.1:$((16400 + n))/healthz" >/dev/null; do sleep 0.2; done
  done
}

stop_cluster() { { jobs -p | xargs -r kill -9; wait; } 2>/dev/null || true; rm -f redis.log; }
cpu_seconds() { for pid in "$@"; do cat "/proc/$pid/stat"; done | awk -v hz="$(getconf CLK_TCK)" '{ sum += $14 + $15 } END { print sum / hz }'; }

for count in 1 2; do
  start_cluster $count
  "$tool" run "$scenario" --set episodes=8192 --redis $redis --out out >/dev/null 2>&1
  cpu[count]=$(cpu_seconds "${silos[@]}")
  echo "$count silo(s): ${cpu[count]} CPU seconds from their start; episodes by silo: $(jq -c '[.performance.silos[].episodes_played]' out/summary.json)"
  stop_cluster
done
awk "BEGIN { printf \"Two silos use %.2f times the CPU of one.\n\", ${cpu[2]} / ${cpu[1]} }"
