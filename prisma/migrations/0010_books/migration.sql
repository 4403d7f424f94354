CREATE TABLE "books_mark" (
    "id" BIGSERIAL NOT NULL,
    "member_id" UUID NOT NULL,

    CONSTRAINT "books_mark_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "books_mark_member_id_idx" ON "books_mark"("member_id");

CREATE TABLE "books_dismissal" (
    "key" TEXT NOT NULL,

    CONSTRAINT "books_dismissal_pkey" PRIMARY KEY ("key")
);
