ALTER TABLE "member"
    ADD COLUMN "left_reason" TEXT,
    ADD COLUMN "left_at" TIMESTAMPTZ(3),
    ADD COLUMN "left_ended" JSONB,
    ADD CONSTRAINT "member_leaving_dated" CHECK (("left_reason" IS NULL) = ("left_at" IS NULL));
