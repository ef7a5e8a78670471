# The store's tests against a PostgreSQL server of this step's own, on loopback.
need_packages postgresql
node scripts/setup.js
scripts/with-postgres.sh npx vitest run --project default test/store
