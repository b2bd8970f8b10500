#!/bin/sh
# Usage: demo.sh demo SCENARIO FOLDER REDIS [--http ADDRESS] [FLAGS FOR TLS...]
# Plays the demo once. A cluster goes on with a run whose client has stopped, so this first finishes the run that the folder was
# left with. Any other arguments go to simcluster as they are.
[ "$1" = demo ] || exec simcluster "$@"
scenario=$2 folder=$3 redis=$4
shift 4

# A shell passes no signal on to its children, and acts on one only while it is in `wait`.
trap 'kill "$!"; wait; exit 130' INT TERM
step() {
    simcluster "$@" &
    wait "$!"
}

cancel_old_run() {
    [ "$1" != --http ] || shift 2
    step cancel demo --redis "$redis" "$@" 2>/dev/null
}

# If the folder is lost or its run cannot be resumed, that run must not go on beside the new one. Usually there is none to cancel.
if ! { [ -e "$folder/run.json" ] && step resume "$folder" --redis "$redis" "$@"; }; then
    cancel_old_run "$@"
fi

exec simcluster run "$scenario" --redis "$redis" --out "$folder" --force "$@"
