ALTER TABLE "member" ADD COLUMN "locale" TEXT;

ALTER TABLE "sign_in_link" ADD COLUMN "locale" TEXT;
