ALTER TABLE "configuration" ADD COLUMN "unfinished" JSONB;

CREATE INDEX "term_cutoff_at_idx" ON "term"("cutoff_at");

CREATE INDEX "term_stops_at_idx" ON "term"("stops_at");

ALTER TABLE "outbox" ALTER COLUMN "deadline" SET DEFAULT statement_timestamp();
