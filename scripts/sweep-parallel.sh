#!/bin/sh
# Runs a sweep in shards under GNU parallel, then merges them. Run it again to resume.
# Other machines need hustings on their PATH and this folder at the same path; name them with
# parallel's options, as in: --sshlogin node1,node2 --workdir "$PWD"
set -eu

usage() {
  echo "usage: sh $0 EXPERIMENT.lua SHARDS [options of parallel]" >&2
  exit 2
}
[ $# -ge 2 ] && [ "$2" -ge 1 ] 2>/dev/null || usage
experiment=$1 shards=$2
shift 2

# The merge reports whatever a failed shard leaves undone.
seq "$shards" |
  parallel "$@" --quote hustings sweep "$experiment" --shard "{}/$shards" --jobs 1 --quiet || true

hustings merge "./$(basename "$experiment" .lua)".shard-*-of-"$shards".jsonl
