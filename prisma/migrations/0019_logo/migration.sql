CREATE TABLE "logo" (
    "id" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "content" BYTEA NOT NULL,

    CONSTRAINT "logo_pkey" PRIMARY KEY ("id")
);
