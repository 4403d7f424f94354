ALTER TABLE "sign_in_link" ADD COLUMN     "browser" TEXT,
ADD COLUMN     "code_hash" TEXT,
ADD COLUMN     "code_tries" INTEGER NOT NULL DEFAULT 0;

CREATE TABLE "app" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "site" TEXT,
    "redirect_uris" TEXT[],
    "sign_out_uris" TEXT[],
    "group_code" TEXT,
    "acts_as_member" BOOLEAN NOT NULL,
    "secret_hash" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "app_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "app_token" (
    "key" TEXT NOT NULL,
    "payload" TEXT NOT NULL,
    "app_id" UUID,
    "sign_in_id" UUID,
    "grant_id" TEXT,
    "is_member_token" BOOLEAN NOT NULL DEFAULT false,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "used_at" TIMESTAMPTZ(3),

    CONSTRAINT "app_token_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "signing_key" (
    "number" SERIAL NOT NULL,
    "jwk" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "signing_key_pkey" PRIMARY KEY ("number")
);

CREATE TABLE "card" (
    "code" TEXT NOT NULL,
    "member_id" UUID NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "card_pkey" PRIMARY KEY ("code")
);

CREATE UNIQUE INDEX "app_number_key" ON "app"("number");

CREATE UNIQUE INDEX "app_site_key" ON "app"("site");

CREATE INDEX "app_token_app_id_idx" ON "app_token"("app_id");

CREATE INDEX "app_token_sign_in_id_idx" ON "app_token"("sign_in_id");

CREATE INDEX "app_token_grant_id_idx" ON "app_token"("grant_id");

CREATE INDEX "app_token_expires_at_idx" ON "app_token"("expires_at");

CREATE INDEX "card_member_id_idx" ON "card"("member_id");

ALTER TABLE "app_token" ADD CONSTRAINT "app_token_app_id_fkey" FOREIGN KEY ("app_id") REFERENCES "app"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "app_token" ADD CONSTRAINT "app_token_sign_in_id_fkey" FOREIGN KEY ("sign_in_id") REFERENCES "credential"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "card" ADD CONSTRAINT "card_member_id_fkey" FOREIGN KEY ("member_id") REFERENCES "member"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

