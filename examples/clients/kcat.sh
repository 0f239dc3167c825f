#!/bin/sh
# Submits the baseline with kcat, and prints its days and its summary. Usage: kcat.sh [BROKER]
set -eu
broker=${1:-localhost:9092}
id=kcat-$$-$(date +%s)

# The record's key becomes the request's id.
echo '{}' | kcat -b "$broker" -P -t epistream.requests -k "$id"

# To follow a long study: kcat -b "$broker" -C -t epistream.progress -o end
# To cancel it by the ref shown there: echo '{"cancel": "3-17"}' | kcat -b "$broker" -P -t epistream.control

# kcat reads committed records only, and -e stops at the end of the topic.
results() { kcat -b "$broker" -C -t "$1" -e -q | grep -F "\"id\":\"$id\""; }

for _ in $(seq 30); do
  if summary=$(results epistream.summaries); then
    results epistream.daily
    echo "$summary"
    exit
  fi
  sleep 1
done
echo "no answer: is a worker running?" >&2
exit 3
