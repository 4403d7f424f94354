ALTER TABLE "plan_change" ADD COLUMN     "credited" BIGINT NOT NULL DEFAULT 0;

