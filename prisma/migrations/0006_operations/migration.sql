-- Finds the terms whose timer is overdue. ledger/health/backlog.ts has the same expression.
CREATE INDEX "term_next_change" ON "term" (
    least("stops_at", CASE "recorded_state"
        WHEN 'pending' THEN "starts_at" WHEN 'active' THEN "ends_at" ELSE "cutoff_at" END))
    WHERE "recorded_state" IN ('pending', 'active', 'expiring');

-- For reconciling. It leaves out Stripe's events, whose insert is a hot path.
CREATE INDEX "outbox_subject" ON "outbox" ("subject_id") WHERE "topic" <> 'stripe-event';

-- Compressing with the default method costs more than all the rest of storing an event.
DO $$
BEGIN
    ALTER TABLE "stripe_event" ALTER COLUMN "body" SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN
    ALTER TABLE "stripe_event" ALTER COLUMN "body" SET STORAGE EXTERNAL;
END $$;
