#!/bin/sh
# Writes the .env that docker-compose.yml needs, with new secrets.
set -eu
cd "$(dirname "$0")/.."

case "${1:-}" in
  '' | -* | *[!A-Za-z0-9.:-]*)
    echo 'Give the host name alone, as in: deploy/new-env.sh calls.example.com' >&2
    exit 2
    ;;
esac
if [ -e .env ]; then
  echo '.env exists, and may hold the only copy of a secret. Move it away first.' >&2
  exit 1
fi

secret() { od -An -N24 -tx1 /dev/urandom | tr -d ' \n'; }

umask 077
cat > .env <<END
DOMAIN=$1

TWILIO_ACCOUNT_SID=
TWILIO_AUTH_TOKEN=
OPENAI_API_KEY=

# The first organization's API key.
RINGBACK_BOOTSTRAP_KEY=rb_$(secret)
# Keep a copy with your backups: stored credentials cannot be read without it.
RINGBACK_SECRET=$(secret)
# Opens /metrics, and nothing else.
RINGBACK_METRICS_TOKEN=$(secret)

# Postgres reads these at its first start only.
POSTGRES_PASSWORD=$(secret)
POSTGRES_RINGBACK_PASSWORD=$(secret)
POSTGRES_TEMPORAL_PASSWORD=$(secret)
END
echo 'Wrote .env. Put your Twilio account and a model key in it.'
