ALTER TABLE "group_grant" DROP CONSTRAINT "group_grant_plan_code_fkey";

ALTER TABLE "group_grant" DROP CONSTRAINT "group_grant_group_code_fkey";

DROP TABLE "member_group";

DROP TABLE "group_grant";

CREATE TABLE "staff" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "email" CITEXT NOT NULL,
    "name" TEXT,
    "role" TEXT NOT NULL,
    "chapters" TEXT[],
    "manages_grants" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "staff_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "credential" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "kind" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "hint" TEXT NOT NULL,
    "name" TEXT,
    "scopes" TEXT[],
    "member_id" UUID,
    "staff_id" UUID,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3),
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "credential_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "assignment" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "kind" TEXT NOT NULL,
    "member_id" UUID NOT NULL,
    "group_code" TEXT NOT NULL,
    "term_id" UUID,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "ended_at" TIMESTAMPTZ(3),

    CONSTRAINT "assignment_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "group_record" (
    "id" UUID NOT NULL,
    "member_id" UUID NOT NULL,
    "group_code" TEXT NOT NULL,
    "source_id" UUID NOT NULL,
    "term_id" UUID,
    "plan_code" TEXT,
    "admitted" BOOLEAN NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "ended_at" TIMESTAMPTZ(3),

    CONSTRAINT "group_record_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "hook_setting" (
    "id" INTEGER NOT NULL,
    "gated_since" TIMESTAMPTZ(3),
    "before_revoke" BOOLEAN NOT NULL,

    CONSTRAINT "hook_setting_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "seating" (
    "term_id" UUID NOT NULL,
    "plan_code" TEXT NOT NULL,
    "quantity" INTEGER NOT NULL,
    "kinds" JSONB NOT NULL,
    "mix" JSONB NOT NULL,
    "carries_in" BOOLEAN NOT NULL,
    "left_out" UUID[],

    CONSTRAINT "seating_pkey" PRIMARY KEY ("term_id")
);

CREATE TABLE "seat" (
    "id" UUID NOT NULL DEFAULT gen_random_uuid(),
    "number" SERIAL NOT NULL,
    "code" TEXT NOT NULL DEFAULT replace((gen_random_uuid())::text, '-'::text, ''::text),
    "term_id" UUID NOT NULL,
    "plan_code" TEXT NOT NULL,
    "method" TEXT NOT NULL,
    "days" INTEGER,
    "paid" BOOLEAN NOT NULL,
    "status" TEXT NOT NULL,
    "member_id" UUID,
    "invited_id" UUID,
    "line" UUID NOT NULL DEFAULT gen_random_uuid(),
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,
    "opened_at" TIMESTAMPTZ(3),
    "accepted_at" TIMESTAMPTZ(3),
    "canceled_at" TIMESTAMPTZ(3),
    "code_expires_at" TIMESTAMPTZ(3),
    "seated_at" TIMESTAMPTZ(3),
    "ends_at" TIMESTAMPTZ(3),

    CONSTRAINT "seat_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "webhook_endpoint" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "url" TEXT NOT NULL,
    "description" TEXT,
    "events" TEXT[],
    "enabled" BOOLEAN NOT NULL,
    "secret" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "webhook_endpoint_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "webhook_delivery" (
    "id" UUID NOT NULL DEFAULT gen_random_uuid(),
    "number" SERIAL NOT NULL,
    "endpoint_id" UUID NOT NULL,
    "entry_id" BIGINT NOT NULL,
    "type" TEXT NOT NULL,
    "state" TEXT NOT NULL DEFAULT 'pending',
    "attempts" JSONB NOT NULL DEFAULT '[]',
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "webhook_delivery_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "staff_number_key" ON "staff"("number");

CREATE UNIQUE INDEX "staff_email_key" ON "staff"("email");

CREATE UNIQUE INDEX "credential_number_key" ON "credential"("number");

CREATE UNIQUE INDEX "credential_hash_key" ON "credential"("hash");

CREATE INDEX "credential_kind_number_idx" ON "credential"("kind", "number");

CREATE INDEX "credential_member_id_idx" ON "credential"("member_id");

CREATE INDEX "credential_staff_id_idx" ON "credential"("staff_id");

CREATE UNIQUE INDEX "assignment_number_key" ON "assignment"("number");

CREATE INDEX "assignment_member_id_idx" ON "assignment"("member_id");

CREATE INDEX "group_record_member_id_idx" ON "group_record"("member_id");

CREATE UNIQUE INDEX "seat_number_key" ON "seat"("number");

CREATE UNIQUE INDEX "seat_code_key" ON "seat"("code");

CREATE INDEX "seat_term_id_number_idx" ON "seat"("term_id", "number");

CREATE INDEX "seat_member_id_idx" ON "seat"("member_id");

CREATE INDEX "seat_invited_id_idx" ON "seat"("invited_id");

CREATE UNIQUE INDEX "webhook_endpoint_number_key" ON "webhook_endpoint"("number");

CREATE UNIQUE INDEX "webhook_delivery_number_key" ON "webhook_delivery"("number");

CREATE INDEX "webhook_delivery_endpoint_id_number_idx" ON "webhook_delivery"("endpoint_id", "number");

ALTER TABLE "credential" ADD CONSTRAINT "credential_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "credential" ADD CONSTRAINT "credential_staff_id_fkey" FOREIGN KEY ("staff_id") REFERENCES "staff"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "assignment" ADD CONSTRAINT "assignment_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "seating" ADD CONSTRAINT "seating_term_id_fkey" FOREIGN KEY ("term_id") REFERENCES "term"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "seat" ADD CONSTRAINT "seat_term_id_fkey" FOREIGN KEY ("term_id") REFERENCES "term"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "seat" ADD CONSTRAINT "seat_plan_code_fkey" FOREIGN KEY ("plan_code") REFERENCES "plan"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "seat" ADD CONSTRAINT "seat_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "seat" ADD CONSTRAINT "seat_invited_id_fkey" FOREIGN KEY ("invited_id") REFERENCES "member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "webhook_delivery" ADD CONSTRAINT "webhook_delivery_endpoint_id_fkey" FOREIGN KEY ("endpoint_id") REFERENCES "webhook_endpoint"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE UNIQUE INDEX "seat_one_of_a_kind" ON "seat"("term_id", "plan_code", "member_id") WHERE "status" = 'accepted';

ALTER TABLE "seat"
    ADD CONSTRAINT "seat_accepted_by_someone" CHECK ("status" <> 'accepted' OR "member_id" IS NOT NULL),
    ADD CONSTRAINT "seat_member_dated" CHECK (("member_id" IS NULL) = ("seated_at" IS NULL));

-- Every change has an audit entry, also one made in bulk, so no writer can forget its webhooks.
CREATE FUNCTION queue_webhooks() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM webhook_endpoint WHERE enabled) THEN
        WITH endpoint AS (
            SELECT id, events FROM webhook_endpoint WHERE enabled FOR KEY SHARE
        ), queued AS (
            INSERT INTO webhook_delivery (endpoint_id, entry_id, type, created_at)
            SELECT endpoint.id, entry.id, entry.action, entry.at
            FROM entry JOIN endpoint
                ON endpoint.events && ARRAY[entry.action, split_part(entry.action, '.', 1) || '.*']
            WHERE entry.action NOT LIKE 'group.%' OR entry.action IN ('group.added', 'group.removed')
            ORDER BY entry.id
            RETURNING id
        )
        -- Thousands at once wait behind single changes.
        INSERT INTO outbox (topic, subject_id, priority)
        SELECT 'webhook', id, CASE WHEN count(*) OVER () > 100 THEN 2 ELSE 1 END FROM queued;
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER "audit_entry_queues_webhooks" AFTER INSERT ON "audit_entry"
    REFERENCING NEW TABLE AS entry FOR EACH STATEMENT EXECUTE FUNCTION queue_webhooks();
