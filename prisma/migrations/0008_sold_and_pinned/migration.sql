-- What was sold and what staff pinned get columns of their own. No date changes: each term counts
-- as sold for the stretch that it has, and is pinned where the new rules might place it elsewhere.
ALTER TABLE "term" RENAME COLUMN "placement" TO "origin";
ALTER TABLE "term" RENAME COLUMN "end_set" TO "sold_in_days";
ALTER TABLE "term"
    ADD COLUMN "sold_starts_at" TIMESTAMPTZ(3),
    ADD COLUMN "sold_start_zone" TEXT,
    ADD COLUMN "sold_ends_at" TIMESTAMPTZ(3),
    ADD COLUMN "sold_anchor_day" SMALLINT,
    ADD COLUMN "sold_as_renewal" BOOLEAN,
    ADD COLUMN "sold_with_edits" JSONB,
    ADD COLUMN "replaces" UUID[] DEFAULT ARRAY[]::UUID[],
    ADD COLUMN "pins" JSONB NOT NULL DEFAULT '{}',
    ADD COLUMN "start_zone" TEXT;

-- Whole days between two local midnights, and otherwise seconds.
CREATE FUNCTION pg_temp.duration_between(a timestamptz, b timestamptz, zone text) RETURNS text
LANGUAGE sql AS $$
    SELECT CASE WHEN b < a THEN '-' ELSE '' END || CASE
        WHEN (a AT TIME ZONE zone)::time = '00:00' AND (b AT TIME ZONE zone)::time = '00:00'
        THEN 'P' || abs((b AT TIME ZONE zone)::date - (a AT TIME ZONE zone)::date) || 'D'
        ELSE 'PT' || trim_scale(abs(extract(epoch FROM b - a))) || 'S' END
$$;

WITH zones AS MATERIALIZED (SELECT lower(name) AS name FROM pg_timezone_names),
facts AS (
    SELECT t.id,
        -- A zone that PostgreSQL does not know leaves the pins in seconds, which is as exact.
        CASE WHEN lower(t.time_zone) IN (SELECT name FROM zones) THEN t.time_zone END AS zone,
        t.source = 'purchase' AND EXISTS (SELECT FROM payment WHERE term_id = t.id) AS bought,
        ahead.touches, ahead.clear, ahead.covered, ahead.in_time
    FROM term t, LATERAL (
        -- touches: it starts where an earlier term ends. clear: it overlaps none.
        -- covered: an earlier term ends as late, give or take a change of zone.
        -- in_time: its day of payment alone would put it where it is.
        SELECT coalesce(bool_or(a.ends_at = t.starts_at), false) AS touches,
            coalesce(bool_and(coalesce(a.ends_at <= t.starts_at, false))
                FILTER (WHERE a.cancellation IS DISTINCT FROM 'now'), true) AS clear,
            coalesce(bool_or(a.ends_at > t.ends_at - interval '1 day' AND a.cancellation IS NULL), false) AS covered,
            coalesce(bool_or(a.ends_at = t.starts_at AND t.paid_at < a.ends_at AND a.cancellation IS NULL), false)
                OR count(*) = 0 AND t.paid_at >= t.starts_at AND t.paid_at < t.starts_at + interval '23 hours' AS in_time
        FROM term a WHERE a.membership_id = t.membership_id AND a.position < t.position) ahead)
UPDATE term t SET
    origin = CASE WHEN t.origin = 'billed' THEN 'billed' WHEN t.origin = 'paid' OR bought THEN 'paid' ELSE 'given' END,
    sold_starts_at = starts_at,
    sold_ends_at = CASE WHEN t.origin = 'billed' AND sold_in_days AND billed_until > starts_at THEN billed_until ELSE ends_at END,
    sold_anchor_day = anchor_day,
    sold_as_renewal = touches AND t.origin IN ('paid', 'queued'),
    sold_in_days = sold_in_days OR coalesce(
        rule ->> 'kind' = 'rolling' AND rule ? 'rollover'
        AND ends_at > starts_at + (rule ->> 'length')::interval + interval '3 days', false),
    pins = jsonb_strip_nulls(jsonb_build_object(
        'start', CASE
            WHEN t.origin = 'billed' THEN NULL
            WHEN t.cancellation = 'now' AND t.origin <> 'set' AND NOT (in_time AND clear)
              OR bought AND (t.origin = 'set' OR t.origin = 'queued' AND NOT (in_time AND clear))
              OR t.origin = 'queued' AND NOT (touches AND clear)
              OR t.origin = 'paid' AND NOT clear AND (covered OR rule ->> 'kind' = 'season')
            THEN jsonb_build_object(
                'at', to_char(starts_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'),
                'yields', clear,
                'kept', CASE WHEN NOT sold_in_days THEN true END) END,
        'end', CASE WHEN t.origin = 'billed' AND sold_in_days AND billed_until > starts_at AND ends_at <> billed_until
            THEN pg_temp.duration_between(billed_until, ends_at, zone) END,
        'forLife', CASE WHEN t.origin = 'billed' AND ends_at IS NULL THEN true END,
        'cutoff', CASE WHEN cutoff_set THEN pg_temp.duration_between(ends_at, cutoff_at, zone) END,
        'keepsPlaceFor', CASE WHEN t.cancellation = 'now' THEN '[]'::jsonb END))
FROM facts WHERE facts.id = t.id;

ALTER TABLE "term"
    DROP COLUMN "cutoff_set",
    ALTER COLUMN "sold_starts_at" SET NOT NULL,
    ALTER COLUMN "sold_as_renewal" SET NOT NULL;

ALTER TABLE "payment"
    ADD COLUMN "method" TEXT,
    ADD COLUMN "credit_owed" BIGINT NOT NULL DEFAULT 0,
    ADD COLUMN "as_entered" JSONB NOT NULL DEFAULT '{}';

ALTER TABLE "plan_change" ADD COLUMN "credit_rule" JSONB;
UPDATE plan_change SET credit_rule = jsonb_build_object('most', credited) WHERE credited > 0;
-- A refund has taken this credit back already.
UPDATE plan_change SET credited = 0
WHERE EXISTS (SELECT FROM payment WHERE term_id = plan_change.term_id AND purpose = 'term' AND reversed_at IS NOT NULL);
