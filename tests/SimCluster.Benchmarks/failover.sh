#!/usr/bin/env bash
# Measures how soon a run of 10,000 product-locations moves again after one silo is killed, or hangs, and how soon its client says why.
# usage: failover.sh SIMCLUSTER [SILOS]    (Linux; needs redis-server and curl, and the ports from 16379 to 16409)
set -euo pipefail
tool="$(realpath "$(command -v "$1")")"
count="${2:-3}"
scenario="$(realpath "$(dirname "$0")/Scenarios/bench-poisson.yaml")"
redis=127.0.0.1:16379
work="$(mktemp -d)"
cd "$work"
trap 'stop_cluster; rm -rf "$work"' EXIT

start_cluster() {
  rm -rf appendonlydir out ./*.log
  redis-server --bind 127.0.0.1 --port 16379 --appendonly yes --save '' >redis.log &
  until grep -qs 'Ready to accept' redis.log; do sleep 0.1; done
  for ((n = 1; n <= count; n++)); do
    "$tool" serve --redis $redis --silo-port $((16380 + n)) --gateway-port $((16390 + n)) --http $((16400 + n)) 2>"silo$n.log" &
    silos[n]=$!
    until grep -qs Ready: "silo$n.log"; do kill -0 $! || { cat "silo$n.log"; exit 1; }; sleep 0.1; done
  done
}

stop_cluster() { { jobs -p | xargs -r kill -9; wait; } 2>/dev/null || true; }
now() { date +%s%3N; }
seconds_since() { awk "BEGIN { printf \"%.1f s\", ($(now) - $1) / 1000 }"; }

# Only the silo with the clock has the run's figures. The client's page has those that it has heard of.
episodes_at() {
  curl -s "127.0.0.1:$((16400 + $1))/metrics" | awk '/^simcluster_episodes_total/ { sum += $NF } END { printf "%.0f", sum }'
}

for signal in ${SIGNALS:-KILL STOP}; do
  for victim in with without; do
    start_cluster
    "$tool" run "$scenario" --set episodes=1000000 --redis $redis --out out --http 16400 >/dev/null 2>client.log &
    sleep $((15 + RANDOM % 10))
    for ((n = 1; n <= count; n++)); do
      if (($(episodes_at $n) > 0)); then clock=$n; fi
    done
    target=${silos[$([[ $victim == with ]] && echo "$clock" || echo $((clock % count + 1)))]}
    disown "$target"
    kill "-$signal" "$target"
    struck=$(now)

    # A tick that was all but done may still end. Only a later one shows that every shard is playing again.
    sleep 0.7
    stalled=$(episodes_at 0)
    warned=
    while (($(episodes_at 0) <= stalled && $(now) - struck < 90000)); do
      if [[ -z $warned ]] && grep -q ^warning client.log; then warned=$(seconds_since "$struck"); fi
      sleep 0.2
    done
    echo "SIG$signal to a silo $victim the clock: a new tick after $(seconds_since "$struck")${warned:+, and warned after $warned}."
    grep ^warning client.log || true
    kill -9 "$target" 2>/dev/null || true
    stop_cluster
  done
done
