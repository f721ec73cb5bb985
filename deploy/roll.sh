#!/bin/sh
# Builds this checkout, migrates, and replaces Ringback's containers one at a time. It stops at the
# first that does not become healthy, so that its twin goes on serving.
set -eu
cd "$(dirname "$0")/.."

docker compose build migrate
docker compose run --rm --no-deps migrate
# Workers first: the others may start workflows that only the new code has.
for role in worker api gateway; do
  for service in $(docker compose config --services | grep -E "^$role(-|\$)" | sort); do
    docker compose up --detach --no-deps --force-recreate --wait "$service"
  done
done
