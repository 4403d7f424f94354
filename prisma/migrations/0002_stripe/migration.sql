ALTER TABLE "member" ADD COLUMN     "opt_out_token" TEXT;

ALTER TABLE "message" ADD COLUMN     "opt_out_url" TEXT;

ALTER TABLE "payment" ADD COLUMN     "refunded" BIGINT NOT NULL DEFAULT 0,
ADD COLUMN     "reversed_at" TIMESTAMPTZ(3);

ALTER TABLE "stripe_event" ADD COLUMN     "code" TEXT,
ADD COLUMN     "subject" TEXT;

ALTER TABLE "term" ADD COLUMN     "billed_until" TIMESTAMPTZ(3),
ADD COLUMN     "subscription_id" TEXT;

CREATE TABLE "mail_report" (
    "id" TEXT NOT NULL,

    CONSTRAINT "mail_report_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "stripe_account" (
    "id" INTEGER NOT NULL,
    "live" BOOLEAN NOT NULL DEFAULT false,
    "installed_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "synced_to" TIMESTAMPTZ(3),

    CONSTRAINT "stripe_account_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "stripe_subscription" (
    "id" TEXT NOT NULL,
    "payer_id" UUID,
    "customer_id" TEXT,
    "metadata" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3),
    "status" TEXT,
    "item_id" TEXT,
    "cancel_at" TIMESTAMPTZ(3),
    "ended_at" TIMESTAMPTZ(3),
    "ended_for_non_payment" BOOLEAN NOT NULL DEFAULT false,
    "collection_paused" BOOLEAN NOT NULL DEFAULT false,
    "trial_end" TIMESTAMPTZ(3),
    "seen_at" TIMESTAMPTZ(3),
    "seen_rank" INTEGER NOT NULL DEFAULT 0,
    "wish" TEXT,
    "wishes_made" INTEGER NOT NULL DEFAULT 0,
    "wishes_done" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "stripe_subscription_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "stripe_sighting" (
    "id" SERIAL NOT NULL,
    "subscription_id" TEXT NOT NULL,
    "period_end" TIMESTAMPTZ(3) NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "rank" INTEGER NOT NULL,
    "plan_code" TEXT NOT NULL,
    "quantity" INTEGER NOT NULL,
    "trial" BOOLEAN NOT NULL,
    "payment_id" UUID,

    CONSTRAINT "stripe_sighting_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "stripe_reversal" (
    "event_id" TEXT NOT NULL,
    "payment_intent_id" TEXT NOT NULL,
    "charged_amount" BIGINT NOT NULL,
    "type" TEXT NOT NULL,
    "object_id" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "made_at" TIMESTAMPTZ(3) NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "stripe_reversal_pkey" PRIMARY KEY ("event_id")
);

CREATE TABLE "stripe_invoice_link" (
    "payment_intent_id" TEXT NOT NULL,
    "invoice_id" TEXT NOT NULL,

    CONSTRAINT "stripe_invoice_link_pkey" PRIMARY KEY ("payment_intent_id")
);

CREATE TABLE "stripe_price" (
    "id" TEXT NOT NULL,
    "plan_code" TEXT NOT NULL,
    "terms" TEXT NOT NULL,

    CONSTRAINT "stripe_price_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "stripe_sighting_payment_id_key" ON "stripe_sighting"("payment_id");

CREATE INDEX "stripe_sighting_subscription_id_idx" ON "stripe_sighting"("subscription_id");

CREATE INDEX "stripe_reversal_payment_intent_id_idx" ON "stripe_reversal"("payment_intent_id");

CREATE INDEX "stripe_reversal_charged_amount_idx" ON "stripe_reversal"("charged_amount");

CREATE INDEX "stripe_invoice_link_invoice_id_idx" ON "stripe_invoice_link"("invoice_id");

CREATE INDEX "stripe_price_plan_code_terms_idx" ON "stripe_price"("plan_code", "terms");

CREATE UNIQUE INDEX "member_opt_out_token_key" ON "member"("opt_out_token");

CREATE INDEX "message_provider_id_idx" ON "message"("provider_id");

CREATE INDEX "stripe_event_subject_idx" ON "stripe_event"("subject");

CREATE UNIQUE INDEX "term_subscription_id_billed_until_key" ON "term"("subscription_id", "billed_until");

ALTER TABLE "stripe_sighting" ADD CONSTRAINT "stripe_sighting_subscription_id_fkey" FOREIGN KEY ("subscription_id") REFERENCES "stripe_subscription"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "term" ADD CONSTRAINT "term_subscription_id_fkey" FOREIGN KEY ("subscription_id") REFERENCES "stripe_subscription"("id") ON DELETE SET NULL ON UPDATE CASCADE;

INSERT INTO "stripe_account" ("id") VALUES (1);
