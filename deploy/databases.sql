-- Postgres's image runs this once, with psql, when its volume is empty.
\getenv ringback_password POSTGRES_RINGBACK_PASSWORD
\getenv temporal_password POSTGRES_TEMPORAL_PASSWORD

CREATE ROLE ringback_app LOGIN PASSWORD :'ringback_password';
CREATE DATABASE ringback OWNER ringback_app;

CREATE ROLE temporal LOGIN PASSWORD :'temporal_password';
CREATE DATABASE temporal OWNER temporal;
CREATE DATABASE temporal_visibility OWNER temporal;

REVOKE ALL ON DATABASE ringback, temporal, temporal_visibility FROM PUBLIC;
