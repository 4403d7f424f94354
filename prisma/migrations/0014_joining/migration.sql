ALTER TABLE "member" ADD COLUMN "payment_reference" TEXT NOT NULL DEFAULT '';

-- ISO 11649. Both forms have a fixed length, so a reference can be found in text without spaces:
-- eight digits, or an A, a count of the number's earlier holders and nine digits.
CREATE FUNCTION "payment_reference_of"("number" INTEGER, "earlier" INTEGER) RETURNS TEXT
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT 'RF' || lpad((98 - (replace(body, 'A', '10') || '271500')::numeric % 97)::text, 2, '0') || body
    FROM (SELECT CASE WHEN "earlier" = 0 AND "number" < 100000000 THEN lpad("number"::text, 8, '0')
        ELSE 'A' || lpad(("earlier" * 1000000000::bigint + "number")::text, 11, '0') END AS body) AS made
$$;

UPDATE "member" SET "payment_reference" = payment_reference_of(abs("number"), 0);
CREATE UNIQUE INDEX "member_payment_reference_key" ON "member"("payment_reference");

CREATE FUNCTION "give_payment_reference"() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT
-- A plan that was made while the table was empty would read all of it for each row of an import.
SET enable_seqscan = off AS $$
DECLARE
    earlier INTEGER := 0;
BEGIN
    -- An import may bring one along.
    IF TG_OP = 'UPDATE' AND EXISTS (SELECT FROM member WHERE payment_reference = NEW.payment_reference) THEN
        NEW.payment_reference := OLD.payment_reference;
        RETURN NEW;
    END IF;
    WHILE NEW.payment_reference = '' OR EXISTS (SELECT FROM member WHERE payment_reference = NEW.payment_reference) LOOP
        NEW.payment_reference := payment_reference_of(NEW.number, earlier);
        earlier := earlier + 1;
    END LOOP;
    RETURN NEW;
END
$$;

CREATE TRIGGER "give_payment_reference" BEFORE INSERT ON "member"
    FOR EACH ROW EXECUTE FUNCTION "give_payment_reference"();
CREATE TRIGGER "check_payment_reference" BEFORE UPDATE OF "payment_reference" ON "member"
    FOR EACH ROW WHEN (NEW."payment_reference" <> OLD."payment_reference") EXECUTE FUNCTION "give_payment_reference"();

ALTER TABLE "message" ADD COLUMN     "application_id" UUID;

ALTER TABLE "payment" ADD COLUMN     "line_id" UUID;

CREATE TABLE "application" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "state" TEXT NOT NULL,
    "member_id" UUID,
    "email" CITEXT,
    "chapter_code" TEXT,
    "message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "approved_at" TIMESTAMPTZ(3),

    CONSTRAINT "application_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "applicant" (
    "application_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "member_id" UUID,
    "details" JSONB,
    "plan_code" TEXT NOT NULL,
    "seated" BOOLEAN NOT NULL DEFAULT false,
    "quantity" INTEGER NOT NULL DEFAULT 1,
    "seats" JSONB NOT NULL DEFAULT '[]',
    "term_id" UUID,

    CONSTRAINT "applicant_pkey" PRIMARY KEY ("application_id","position")
);

CREATE TABLE "statement" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT,
    "format" TEXT NOT NULL,
    "notes" TEXT[],
    "debits" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "statement_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "statement_entry" (
    "statement_id" UUID NOT NULL,
    "line_id" UUID NOT NULL,
    "is_first" BOOLEAN NOT NULL,

    CONSTRAINT "statement_entry_pkey" PRIMARY KEY ("statement_id","line_id")
);

CREATE TABLE "statement_line" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "booked_on" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,
    "payer" TEXT,
    "text" TEXT,
    "returned" BOOLEAN NOT NULL,
    "references" TEXT NOT NULL,
    "marks" JSONB NOT NULL,
    "payer_key" TEXT,
    "state" TEXT NOT NULL,
    "doubt" TEXT,
    "likely" UUID[],
    "clues" TEXT[],
    "member_id" UUID,
    "made_payments" BOOLEAN NOT NULL DEFAULT false,
    "reversal" JSONB,

    CONSTRAINT "statement_line_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "statement_draft" (
    "id" UUID NOT NULL,
    "name" TEXT,
    "content" JSONB NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "statement_draft_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "application_number_key" ON "application"("number");

CREATE INDEX "application_state_number_idx" ON "application"("state", "number");

CREATE INDEX "application_member_id_idx" ON "application"("member_id");

CREATE INDEX "applicant_member_id_idx" ON "applicant"("member_id");

CREATE UNIQUE INDEX "statement_number_key" ON "statement"("number");

CREATE UNIQUE INDEX "statement_key_key" ON "statement"("key");

CREATE INDEX "statement_entry_line_id_idx" ON "statement_entry"("line_id");

CREATE UNIQUE INDEX "statement_line_number_key" ON "statement_line"("number");

CREATE INDEX "statement_line_booked_on_idx" ON "statement_line"("booked_on");

CREATE INDEX "statement_line_references_idx" ON "statement_line"("references");

CREATE INDEX "statement_line_state_number_idx" ON "statement_line"("state", "number");

CREATE INDEX "statement_line_doubt_number_idx" ON "statement_line"("doubt", "number");

CREATE INDEX "statement_line_payer_key_idx" ON "statement_line"("payer_key");

CREATE INDEX "statement_line_member_id_idx" ON "statement_line"("member_id");

CREATE INDEX "message_application_id_idx" ON "message"("application_id");

CREATE INDEX "payment_line_id_idx" ON "payment"("line_id");

ALTER TABLE "application" ADD CONSTRAINT "application_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "applicant" ADD CONSTRAINT "applicant_application_id_fkey" FOREIGN KEY ("application_id") REFERENCES "application"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "applicant" ADD CONSTRAINT "applicant_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "message" ADD CONSTRAINT "message_application_id_fkey" FOREIGN KEY ("application_id") REFERENCES "application"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "payment" ADD CONSTRAINT "payment_line_id_fkey" FOREIGN KEY ("line_id") REFERENCES "statement_line"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "statement_entry" ADD CONSTRAINT "statement_entry_statement_id_fkey" FOREIGN KEY ("statement_id") REFERENCES "statement"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "statement_entry" ADD CONSTRAINT "statement_entry_line_id_fkey" FOREIGN KEY ("line_id") REFERENCES "statement_line"("id") ON DELETE CASCADE ON UPDATE CASCADE;

