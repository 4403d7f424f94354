# Makes the namespace unless it is there. The server's port opens a little before it answers.
set -eu

for _ in $(seq 60); do
  if temporal operator namespace describe --namespace "$TEMPORAL_NAMESPACE" >/dev/null 2>&1; then
    exit 0
  fi
  temporal operator namespace create --namespace "$TEMPORAL_NAMESPACE" --retention 720h || true
  sleep 2
done
echo "Temporal did not make the namespace $TEMPORAL_NAMESPACE." >&2
exit 1
