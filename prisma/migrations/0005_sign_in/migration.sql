ALTER TABLE "message" ADD COLUMN     "renewal_token" TEXT,
ALTER COLUMN "recipient_id" DROP NOT NULL;

CREATE TABLE "sign_in_link" (
    "id" UUID NOT NULL,
    "purpose" TEXT NOT NULL,
    "email" CITEXT,
    "name" TEXT,
    "next" TEXT,
    "hash" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "used_at" TIMESTAMPTZ(3),

    CONSTRAINT "sign_in_link_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "sign_in_link_hash_key" ON "sign_in_link"("hash");

CREATE INDEX "sign_in_link_email_created_at_idx" ON "sign_in_link"("email", "created_at");

CREATE INDEX "sign_in_link_expires_at_idx" ON "sign_in_link"("expires_at");

CREATE UNIQUE INDEX "message_renewal_token_key" ON "message"("renewal_token");

