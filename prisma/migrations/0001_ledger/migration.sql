CREATE EXTENSION IF NOT EXISTS citext;


CREATE TABLE "outbox" (
    "id" BIGSERIAL NOT NULL,
    "topic" TEXT NOT NULL,
    "subject_id" TEXT NOT NULL,
    "signal" TEXT,
    "revision" INTEGER,
    "priority" SMALLINT NOT NULL,
    "deadline" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "available_at" TIMESTAMPTZ(6) NOT NULL DEFAULT statement_timestamp(),
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "outbox_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "audit_entry" (
    "id" BIGSERIAL NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "member_id" UUID,
    "term_id" UUID,
    "payment_id" UUID,
    "changes" JSONB NOT NULL,
    "personal" JSONB,
    "reason" TEXT NOT NULL,
    "note" TEXT,

    CONSTRAINT "audit_entry_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "idempotency_key" (
    "actor" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "response" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "idempotency_key_pkey" PRIMARY KEY ("actor","key")
);

CREATE TABLE "configuration" (
    "id" INTEGER NOT NULL,
    "version" UUID NOT NULL,
    "document" JSONB NOT NULL,
    "reminder_rules" JSONB NOT NULL,

    CONSTRAINT "configuration_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "plan" (
    "code" TEXT NOT NULL,

    CONSTRAINT "plan_pkey" PRIMARY KEY ("code")
);

CREATE TABLE "chapter" (
    "code" TEXT NOT NULL,

    CONSTRAINT "chapter_pkey" PRIMARY KEY ("code")
);

CREATE TABLE "member_group" (
    "code" TEXT NOT NULL,
    "permissions" TEXT[],

    CONSTRAINT "member_group_pkey" PRIMARY KEY ("code")
);

CREATE TABLE "group_grant" (
    "plan_code" TEXT NOT NULL,
    "group_code" TEXT NOT NULL,

    CONSTRAINT "group_grant_pkey" PRIMARY KEY ("plan_code","group_code")
);

CREATE TABLE "member" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "kind" TEXT NOT NULL DEFAULT 'person',
    "email" CITEXT,
    "name" TEXT,
    "mail_stop" TEXT,
    "credit" BIGINT NOT NULL DEFAULT 0,
    "merged_into_id" UUID,
    "erased_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "member_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "membership" (
    "id" UUID NOT NULL,
    "member_id" UUID NOT NULL,
    "track" TEXT NOT NULL,
    "chapter_code" TEXT,

    CONSTRAINT "membership_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "manager" (
    "membership_id" UUID NOT NULL,
    "member_id" UUID NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "manager_pkey" PRIMARY KEY ("membership_id","member_id")
);

CREATE TABLE "message" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "term_id" UUID,
    "recipient_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "round" INTEGER NOT NULL DEFAULT 1,
    "planned" BOOLEAN NOT NULL,
    "template" TEXT NOT NULL,
    "due_at" TIMESTAMPTZ(3) NOT NULL,
    "state" TEXT NOT NULL,
    "reason" TEXT,
    "finished_at" TIMESTAMPTZ(3),
    "to_address" TEXT,
    "subject" TEXT,
    "text" TEXT,
    "html" TEXT,
    "in_doubt_since" TIMESTAMPTZ(3),
    "last_error" TEXT,
    "provider_id" TEXT,

    CONSTRAINT "message_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "mail_gate" (
    "id" INTEGER NOT NULL,
    "next_at" TIMESTAMPTZ(6) NOT NULL,

    CONSTRAINT "mail_gate_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "payment" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "key" TEXT,
    "source" TEXT NOT NULL,
    "purpose" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,
    "credit_used" BIGINT NOT NULL DEFAULT 0,
    "paid_at" TIMESTAMPTZ(3) NOT NULL,
    "member_id" UUID NOT NULL,
    "payer_id" UUID NOT NULL,
    "plan_code" TEXT NOT NULL,
    "chapter_code" TEXT,
    "quantity" INTEGER NOT NULL,
    "term_id" UUID,
    "reference" TEXT,
    "metadata" JSONB NOT NULL,
    "flag" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "stripe_customer_id" TEXT,
    "stripe_payment_intent_id" TEXT,
    "stripe_record" JSONB,

    CONSTRAINT "payment_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "stripe_event" (
    "id" TEXT NOT NULL,
    "number" SERIAL NOT NULL,
    "type" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "state" TEXT NOT NULL DEFAULT 'received',
    "reason" TEXT,
    "received_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "settled_at" TIMESTAMPTZ(3),

    CONSTRAINT "stripe_event_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "stripe_customer" (
    "id" TEXT NOT NULL,
    "member_id" UUID NOT NULL,

    CONSTRAINT "stripe_customer_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "term" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "membership_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "member_id" UUID NOT NULL,
    "chapter_code" TEXT,
    "plan_code" TEXT NOT NULL,
    "next_plan_code" TEXT,
    "quantity" INTEGER NOT NULL DEFAULT 1,
    "source" TEXT NOT NULL,
    "notes" TEXT,
    "trial" BOOLEAN NOT NULL DEFAULT false,
    "rule" JSONB NOT NULL,
    "renewal" TEXT NOT NULL,
    "grace" TEXT NOT NULL,
    "settle" TEXT NOT NULL,
    "time_zone" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "paid_at" TIMESTAMPTZ(3) NOT NULL,
    "placement" TEXT NOT NULL,
    "starts_at" TIMESTAMPTZ(3) NOT NULL,
    "ends_at" TIMESTAMPTZ(3),
    "end_set" BOOLEAN NOT NULL,
    "anchor_day" SMALLINT,
    "cutoff_at" TIMESTAMPTZ(3),
    "cutoff_set" BOOLEAN NOT NULL,
    "auto_renews" BOOLEAN NOT NULL,
    "cancellation" TEXT,
    "cancelled_at" TIMESTAMPTZ(3),
    "handover_at" TIMESTAMPTZ(3),
    "followed" BOOLEAN NOT NULL,
    "stops_at" TIMESTAMPTZ(3),
    "access_ends_at" TIMESTAMPTZ(3),
    "revision" INTEGER NOT NULL,
    "recorded_state" TEXT NOT NULL,

    CONSTRAINT "term_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "plan_change" (
    "id" SERIAL NOT NULL,
    "term_id" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "from_plan_code" TEXT NOT NULL,
    "to_plan_code" TEXT NOT NULL,
    "payment_id" UUID,

    CONSTRAINT "plan_change_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "outbox_priority_deadline_id_idx" ON "outbox"("priority", "deadline", "id");

CREATE INDEX "audit_entry_member_id_id_idx" ON "audit_entry"("member_id", "id");

CREATE INDEX "audit_entry_term_id_id_idx" ON "audit_entry"("term_id", "id");

CREATE UNIQUE INDEX "member_number_key" ON "member"("number");

CREATE UNIQUE INDEX "member_email_key" ON "member"("email");

CREATE INDEX "member_merged_into_id_idx" ON "member"("merged_into_id");

CREATE UNIQUE INDEX "membership_member_id_track_chapter_code_key" ON "membership"("member_id", "track", "chapter_code") NULLS NOT DISTINCT;

CREATE INDEX "manager_member_id_idx" ON "manager"("member_id");

CREATE UNIQUE INDEX "message_number_key" ON "message"("number");

CREATE INDEX "message_recipient_id_idx" ON "message"("recipient_id");

CREATE INDEX "message_state_due_at_idx" ON "message"("state", "due_at");

CREATE INDEX "message_due_at_number_idx" ON "message"("due_at", "number");

CREATE UNIQUE INDEX "message_term_id_key_recipient_id_round_key" ON "message"("term_id", "key", "recipient_id", "round");

CREATE UNIQUE INDEX "payment_number_key" ON "payment"("number");

CREATE UNIQUE INDEX "payment_key_key" ON "payment"("key");

CREATE INDEX "payment_member_id_idx" ON "payment"("member_id");

CREATE INDEX "payment_payer_id_idx" ON "payment"("payer_id");

CREATE INDEX "payment_term_id_idx" ON "payment"("term_id");

CREATE INDEX "payment_status_number_idx" ON "payment"("status", "number");

CREATE INDEX "payment_flag_idx" ON "payment"("flag");

CREATE INDEX "payment_paid_at_idx" ON "payment"("paid_at");

CREATE INDEX "payment_stripe_customer_id_idx" ON "payment"("stripe_customer_id");

CREATE INDEX "payment_stripe_payment_intent_id_idx" ON "payment"("stripe_payment_intent_id");

CREATE UNIQUE INDEX "stripe_event_number_key" ON "stripe_event"("number");

CREATE INDEX "stripe_event_state_number_idx" ON "stripe_event"("state", "number");

CREATE INDEX "stripe_customer_member_id_idx" ON "stripe_customer"("member_id");

CREATE UNIQUE INDEX "term_number_key" ON "term"("number");

CREATE INDEX "term_membership_id_idx" ON "term"("membership_id");

CREATE INDEX "term_member_id_idx" ON "term"("member_id");

CREATE INDEX "term_plan_code_number_idx" ON "term"("plan_code", "number");

CREATE INDEX "term_chapter_code_number_idx" ON "term"("chapter_code", "number");

CREATE INDEX "term_source_number_idx" ON "term"("source", "number");

CREATE INDEX "term_paid_at_idx" ON "term"("paid_at");

CREATE INDEX "term_starts_at_idx" ON "term"("starts_at");

CREATE INDEX "term_ends_at_idx" ON "term"("ends_at");

CREATE INDEX "term_access_ends_at_idx" ON "term"("access_ends_at");

CREATE INDEX "plan_change_term_id_at_idx" ON "plan_change"("term_id", "at");

ALTER TABLE "group_grant" ADD CONSTRAINT "group_grant_plan_code_fkey" FOREIGN KEY ("plan_code") REFERENCES "plan"("code") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "group_grant" ADD CONSTRAINT "group_grant_group_code_fkey" FOREIGN KEY ("group_code") REFERENCES "member_group"("code") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "member" ADD CONSTRAINT "member_merged_into_id_fkey" FOREIGN KEY ("merged_into_id") REFERENCES "member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "membership" ADD CONSTRAINT "membership_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "membership" ADD CONSTRAINT "membership_chapter_code_fkey" FOREIGN KEY ("chapter_code") REFERENCES "chapter"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "manager" ADD CONSTRAINT "manager_membership_id_fkey" FOREIGN KEY ("membership_id") REFERENCES "membership"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "manager" ADD CONSTRAINT "manager_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "message" ADD CONSTRAINT "message_term_id_fkey" FOREIGN KEY ("term_id") REFERENCES "term"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "message" ADD CONSTRAINT "message_recipient_id_fkey" FOREIGN KEY ("recipient_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "payment" ADD CONSTRAINT "payment_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "payment" ADD CONSTRAINT "payment_payer_id_fkey" FOREIGN KEY ("payer_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "payment" ADD CONSTRAINT "payment_plan_code_fkey" FOREIGN KEY ("plan_code") REFERENCES "plan"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "payment" ADD CONSTRAINT "payment_term_id_fkey" FOREIGN KEY ("term_id") REFERENCES "term"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "stripe_customer" ADD CONSTRAINT "stripe_customer_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "term" ADD CONSTRAINT "term_membership_id_fkey" FOREIGN KEY ("membership_id") REFERENCES "membership"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "term" ADD CONSTRAINT "term_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "term" ADD CONSTRAINT "term_plan_code_fkey" FOREIGN KEY ("plan_code") REFERENCES "plan"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "term" ADD CONSTRAINT "term_chapter_code_fkey" FOREIGN KEY ("chapter_code") REFERENCES "chapter"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "plan_change" ADD CONSTRAINT "plan_change_term_id_fkey" FOREIGN KEY ("term_id") REFERENCES "term"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The rest is what a Prisma schema cannot say.

ALTER TABLE "term"
    ADD CONSTRAINT "term_ends_after_start" CHECK ("ends_at" > "starts_at"),
    ADD CONSTRAINT "term_cutoff_after_end" CHECK ("cutoff_at" >= "ends_at"),
    ADD CONSTRAINT "term_cutoff_with_end" CHECK (("ends_at" IS NULL) = ("cutoff_at" IS NULL)),
    ADD CONSTRAINT "term_cancellation_dated" CHECK (("cancellation" IS NULL) = ("cancelled_at" IS NULL));

ALTER TABLE "member" ADD CONSTRAINT "member_credit_not_negative" CHECK ("credit" >= 0);

INSERT INTO "mail_gate" ("id", "next_at") VALUES (1, now());

CREATE FUNCTION keep_audit_append_only() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'UPDATE' THEN
        IF NEW.personal IS NULL AND NEW.note IS NULL
            AND to_jsonb(NEW) - 'personal' - 'note' = to_jsonb(OLD) - 'personal' - 'note' THEN
            RETURN NEW;
        END IF;
    END IF;
    RAISE EXCEPTION 'The audit log is append-only';
END $$;

CREATE TRIGGER "audit_entry_append_only" BEFORE UPDATE OR DELETE ON "audit_entry"
    FOR EACH ROW EXECUTE FUNCTION keep_audit_append_only();
CREATE TRIGGER "audit_entry_no_truncate" BEFORE TRUNCATE ON "audit_entry"
    FOR EACH STATEMENT EXECUTE FUNCTION keep_audit_append_only();

CREATE FUNCTION wake_relay() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NOTIFY outbox;
    RETURN NULL;
END $$;

CREATE TRIGGER "outbox_wakes_relay" AFTER INSERT ON "outbox"
    FOR EACH STATEMENT EXECUTE FUNCTION wake_relay();
