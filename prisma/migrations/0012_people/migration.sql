CREATE EXTENSION IF NOT EXISTS pg_trgm;

ALTER TABLE "member"
    ADD COLUMN "given_name" TEXT,
    ADD COLUMN "family_name" TEXT,
    ADD COLUMN "notes" TEXT,
    ADD COLUMN "joined_on" TEXT,
    ADD COLUMN "fields" JSONB NOT NULL DEFAULT '{}',
    ADD COLUMN "contact_id" UUID,
    ADD COLUMN "search" TEXT NOT NULL DEFAULT '',
    ADD COLUMN "search_by_field" JSONB NOT NULL DEFAULT '{}',
    ADD CONSTRAINT "member_contact_is_another" CHECK ("contact_id" <> "id"),
    ADD CONSTRAINT "member_contact_id_fkey"
        FOREIGN KEY ("contact_id") REFERENCES "member"("id") ON DELETE SET NULL ON UPDATE CASCADE;
CREATE INDEX "member_contact_id_idx" ON "member"("contact_id");

ALTER TABLE "sign_in_link" ADD COLUMN "member_id" UUID, ADD COLUMN "asked_by" UUID;

-- The twin of `fold` in domain/people/search.ts. A test holds the two together.
CREATE FUNCTION "fold_for_search"("text" TEXT) RETURNS TEXT LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT CASE WHEN octet_length("text") = length("text") THEN translate(lower("text" COLLATE "C"), '''`', '')
    ELSE replace(replace(replace(replace(translate(
        lower(regexp_replace(normalize(translate("text", '´', ''), NFKD), '[\u0300-\u036f]', '', 'g')),
        'øłđðıς''`‘’ʼʻ′', 'olddiσ'), 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'þ', 'th') END
$$;

-- A phone number is also found by its digits alone.
CREATE FUNCTION "keep_member_search"() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
    own TEXT := fold_for_search(concat_ws(' ', NEW.name, NEW.email,
        CASE WHEN strpos(coalesce(NEW.name, ''), NEW.given_name) = 0 THEN NEW.given_name END,
        CASE WHEN strpos(coalesce(NEW.name, ''), NEW.family_name) = 0 THEN NEW.family_name END));
BEGIN
    SELECT concat_ws(' ', own, string_agg(folded, ' ')),
           coalesce(jsonb_object_agg(key, folded), '{}') || jsonb_build_object('_', own)
    INTO NEW.search, NEW.search_by_field
    FROM (
        SELECT key, fold_for_search(value #>> '{}')
            || CASE WHEN value #>> '{}' ~ '^[+(]*\d[\d ()./-]{5,}' AND value #>> '{}' ~ '\D'
                    THEN ' ' || regexp_replace(value #>> '{}', '\D', '', 'g') ELSE '' END AS folded
        FROM jsonb_each(NEW.fields) WHERE jsonb_typeof(value) IN ('string', 'number')) AS each_field;
    RETURN NEW;
END
$$;

CREATE TRIGGER "keep_member_search"
    BEFORE INSERT OR UPDATE OF "name", "given_name", "family_name", "email", "fields" ON "member"
    FOR EACH ROW EXECUTE FUNCTION "keep_member_search"();

UPDATE "member" SET "name" = "name";

CREATE INDEX "member_search_idx" ON "member" USING GIN ("search" gin_trgm_ops);
CREATE INDEX "payment_reference_idx" ON "payment" USING GIN ("reference" gin_trgm_ops);
