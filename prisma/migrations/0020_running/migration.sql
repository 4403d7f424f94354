ALTER TABLE "configuration" ADD COLUMN "unfinished" JSONB;

CREATE INDEX "term_cutoff_at_idx" ON "term"("cutoff_at");

CREATE INDEX "term_stops_at_idx" ON "term"("stops_at");

ALTER TABLE "outbox" ALTER COLUMN "deadline" SET DEFAULT statement_timestamp();

-- In a function, the version is read after the lock is had. One plain statement would read it before.
CREATE FUNCTION "hold_configuration"(lock bigint) RETURNS uuid LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM pg_advisory_xact_lock_shared(lock);
    RETURN (SELECT "version" FROM "configuration");
END $$;
