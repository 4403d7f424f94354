-- Run once, by psql, when the volume is new. Neither owner can read the other's data.
\getenv tenure_password TENURE_DB_PASSWORD
\getenv temporal_password TEMPORAL_DB_PASSWORD

CREATE ROLE tenure LOGIN PASSWORD :'tenure_password';
CREATE ROLE temporal LOGIN PASSWORD :'temporal_password';

CREATE DATABASE tenure OWNER tenure;
CREATE DATABASE temporal OWNER temporal;
CREATE DATABASE temporal_visibility OWNER temporal;
REVOKE CONNECT ON DATABASE tenure, temporal, temporal_visibility FROM PUBLIC;
