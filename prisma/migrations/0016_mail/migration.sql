ALTER TABLE "member" ADD COLUMN     "announcements" BOOLEAN NOT NULL DEFAULT true;

ALTER TABLE "message" ADD COLUMN     "announcement_id" UUID,
ADD COLUMN     "handed_at" TIMESTAMPTZ(3),
ADD COLUMN     "reply_to" TEXT,
ADD COLUMN     "request_key" TEXT,
ADD COLUMN     "resends" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "sender" TEXT;

ALTER TABLE "mail_gate" ADD COLUMN     "daily_limit" INTEGER,
ADD COLUMN     "error" TEXT,
ADD COLUMN     "trouble" TEXT,
ADD COLUMN     "trouble_at" TIMESTAMPTZ(3);

CREATE TABLE "announcement" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "subject" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "audience" JSONB NOT NULL,
    "chapters" TEXT[],
    "state" TEXT NOT NULL,
    "counted" INTEGER NOT NULL,
    "listed_to" INTEGER,
    "send_at" TIMESTAMPTZ(3) NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "announcement_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "announcement_number_key" ON "announcement"("number");

CREATE INDEX "message_announcement_id_state_number_idx" ON "message"("announcement_id", "state", "number");

CREATE INDEX "message_request_key_idx" ON "message"("request_key");

CREATE INDEX "message_handed_at_idx" ON "message"("handed_at");

CREATE UNIQUE INDEX "message_announcement_id_recipient_id_key" ON "message"("announcement_id", "recipient_id");

ALTER TABLE "message" ADD CONSTRAINT "message_announcement_id_fkey" FOREIGN KEY ("announcement_id") REFERENCES "announcement"("id") ON DELETE SET NULL ON UPDATE CASCADE;


-- Whoever an import brought in as unsubscribed had said so of the old system's newsletters. An
-- opt-out of reminders has an audit entry, and an import's had none.
UPDATE "member" SET "announcements" = false
WHERE "mail_stop" = 'opted-out' AND NOT EXISTS (
    SELECT FROM "audit_entry"
    WHERE "member_id" = "member"."id" AND "changes" #>> '{mailStop,to}' = 'opted-out' AND "reason" NOT LIKE 'Import %');
