ALTER TABLE "import_row" ADD COLUMN "number" INTEGER;
CREATE INDEX "import_row_number_import_id_idx" ON "import_row"("number", "import_id");
