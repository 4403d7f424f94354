# Brings Temporal's two databases up to the schema of its image. Safe to repeat.
# The tool reads SQL_HOST, SQL_PORT, SQL_USER and SQL_PASSWORD.
set -eu

migrate() {
  tool="temporal-sql-tool --plugin postgres12 --db $1"
  $tool setup-schema -v 0.0
  $tool update-schema -d "${SCHEMA_DIR:-/etc/temporal/schema}/postgresql/v12/$2/versioned"
}

migrate temporal temporal
migrate temporal_visibility visibility
