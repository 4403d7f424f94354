CREATE TABLE "import" (
    "id" UUID NOT NULL,
    "number" SERIAL NOT NULL,
    "state" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "name" TEXT,
    "options" JSONB NOT NULL,
    "format" TEXT NOT NULL,
    "caveat" TEXT,
    "survey" JSONB,
    "rows" INTEGER NOT NULL DEFAULT 0,
    "phase" TEXT NOT NULL DEFAULT 'terms',
    "cursor" INTEGER NOT NULL DEFAULT 0,
    "tally" JSONB NOT NULL,
    "error_code" TEXT,
    "error" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "finished_at" TIMESTAMPTZ(3),

    CONSTRAINT "import_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "import_row" (
    "import_id" UUID NOT NULL,
    "line" INTEGER NOT NULL,
    "cells" JSONB NOT NULL,
    "person" TEXT,
    "ref" TEXT,
    "parent" TEXT,
    "reason" TEXT,
    "sample" JSONB,

    CONSTRAINT "import_row_pkey" PRIMARY KEY ("import_id","line")
);

CREATE TABLE "import_post" (
    "import_id" UUID NOT NULL,
    "outbox_id" BIGINT NOT NULL,

    CONSTRAINT "import_post_pkey" PRIMARY KEY ("import_id","outbox_id")
);

CREATE TABLE "import_memory" (
    "identity" TEXT NOT NULL,
    "member_id" UUID NOT NULL,
    "seen" TEXT[],

    CONSTRAINT "import_memory_pkey" PRIMARY KEY ("identity")
);

CREATE UNIQUE INDEX "import_number_key" ON "import"("number");

CREATE INDEX "import_row_person_import_id_idx" ON "import_row"("person", "import_id");

CREATE INDEX "import_row_ref_import_id_idx" ON "import_row"("ref", "import_id");

CREATE INDEX "import_memory_member_id_idx" ON "import_memory"("member_id");
