ALTER TABLE "member" ADD COLUMN "sort_name" TEXT NOT NULL DEFAULT '';

-- A person with no family name on record is filed under their last word, or as in "Cole, Pat".
CREATE FUNCTION "keep_sort_name"() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    NEW.sort_name := left(fold_for_search(concat_ws(' ',
        coalesce(NEW.family_name, CASE WHEN NEW.kind = 'person' AND strpos(NEW.name, ',') = 0
            THEN split_part(NEW.name, ' ', -1) END),
        replace(coalesce(NEW.name, NEW.email::text), ',', ''))), 200);
    RETURN NEW;
END
$$;

CREATE TRIGGER "keep_sort_name"
    BEFORE INSERT OR UPDATE OF "kind", "name", "family_name", "email" ON "member"
    FOR EACH ROW EXECUTE FUNCTION "keep_sort_name"();

UPDATE "member" SET "kind" = "kind";

CREATE INDEX "member_sort_name_number_idx" ON "member"("sort_name", "number");
