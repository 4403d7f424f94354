ALTER TABLE "stripe_event" ADD COLUMN "session_id" TEXT;
CREATE INDEX "stripe_event_session_id_idx" ON "stripe_event"("session_id");

ALTER TABLE "stripe_customer" ADD COLUMN "deleted" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "stripe_subscription"
    ADD COLUMN "behind_term_id" UUID,
    ADD COLUMN "plan_code" TEXT,
    ADD COLUMN "kept_unit_amount" BIGINT,
    ADD COLUMN "price_id" TEXT,
    ADD COLUMN "other_items" TEXT[] DEFAULT ARRAY[]::TEXT[],
    ADD COLUMN "amount" BIGINT,
    ADD COLUMN "currency" TEXT,
    ADD COLUMN "every" TEXT,
    ADD COLUMN "by_invoice" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "scheduled" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "debit_at" TIMESTAMPTZ(3),
    ADD COLUMN "declined_at" TIMESTAMPTZ(3),
    ADD COLUMN "charge_moved_to" TIMESTAMPTZ(3)[] DEFAULT ARRAY[]::TIMESTAMPTZ(3)[],
    ADD COLUMN "request_failed" BOOLEAN NOT NULL DEFAULT false;
CREATE INDEX "stripe_subscription_customer_id_idx" ON "stripe_subscription"("customer_id");
CREATE INDEX "stripe_subscription_behind_term_id_idx" ON "stripe_subscription"("behind_term_id");

ALTER TABLE "stripe_sighting"
    ADD COLUMN "assumed" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "named" TEXT,
    ADD COLUMN "paused" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "uncredited" BOOLEAN NOT NULL DEFAULT false;

-- Or the plan that a subscription has named all along would seem newly named, and undo a switch.
UPDATE "stripe_sighting" SET "named" = btrim(subscription."metadata" ->> 'tenure_plan')
FROM "stripe_subscription" subscription WHERE subscription."id" = "subscription_id";

ALTER TABLE "payment" ADD COLUMN "stripe_subscription_id" TEXT;
CREATE INDEX "payment_stripe_subscription_id_idx" ON "payment"("stripe_subscription_id");
ALTER TABLE "payment" ADD CONSTRAINT "payment_stripe_subscription_id_fkey"
    FOREIGN KEY ("stripe_subscription_id") REFERENCES "stripe_subscription"("id") ON DELETE SET NULL ON UPDATE CASCADE;

UPDATE "payment" SET "stripe_subscription_id" = sighting."subscription_id"
FROM "stripe_sighting" sighting WHERE sighting."payment_id" = "payment"."id";

UPDATE "stripe_subscription" SET "request_failed" = true
WHERE "wishes_done" < "wishes_made" AND "id" IN (
    SELECT "subject" FROM "stripe_event" WHERE "type" = 'tenure.subscription.wish' AND "state" = 'attention');
