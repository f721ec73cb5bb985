-- AlterTable
ALTER TABLE "contact_phones" ADD COLUMN     "shared_at" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "withdrawn_notes" (
    "organization_id" UUID NOT NULL,
    "contact_id" UUID NOT NULL,
    "dedupe_key" TEXT NOT NULL,
    "source_call_id" UUID,
    "quote" TEXT,
    "withdrawn_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "withdrawn_notes_pkey" PRIMARY KEY ("contact_id","dedupe_key")
);

-- CreateTable
CREATE TABLE "contact_variables" (
    "organization_id" UUID NOT NULL,
    "contact_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "value" JSONB NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "contact_variables_pkey" PRIMARY KEY ("contact_id","name")
);

-- CreateTable
CREATE TABLE "contact_identifiers" (
    "organization_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "value" TEXT NOT NULL,
    "contact_id" UUID NOT NULL,

    CONSTRAINT "contact_identifiers_pkey" PRIMARY KEY ("organization_id","name","value")
);

-- CreateTable
CREATE TABLE "external_calls" (
    "organization_id" UUID NOT NULL,
    "call_id" TEXT NOT NULL,
    "contact_id" UUID,
    "from_number" TEXT,
    "identity" JSONB,
    "start_hash" TEXT,
    "end_hash" TEXT,
    "started_at" TIMESTAMPTZ(3) NOT NULL,
    "ended_at" TIMESTAMPTZ(3),

    CONSTRAINT "external_calls_pkey" PRIMARY KEY ("organization_id","call_id")
);

-- CreateTable
CREATE TABLE "erasures" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "call_ids" UUID[] DEFAULT ARRAY[]::UUID[],
    "plan_ids" UUID[] DEFAULT ARRAY[]::UUID[],
    "recording_ids" UUID[] DEFAULT ARRAY[]::UUID[],
    "call_sids" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "run" INTEGER NOT NULL DEFAULT 1,
    "started_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "erasures_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "erased_ids" (
    "hash" UUID NOT NULL,
    "erased_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "erased_ids_pkey" PRIMARY KEY ("hash")
);

-- CreateIndex
CREATE INDEX "contact_variables_expires_at_idx" ON "contact_variables"("expires_at");

-- CreateIndex
CREATE INDEX "contact_identifiers_contact_id_idx" ON "contact_identifiers"("contact_id");

-- CreateIndex
CREATE INDEX "external_calls_contact_id_started_at_idx" ON "external_calls"("contact_id", "started_at");

-- CreateIndex
CREATE INDEX "external_calls_organization_id_started_at_idx" ON "external_calls"("organization_id", "started_at");

-- CreateIndex
CREATE INDEX "erased_ids_erased_at_idx" ON "erased_ids"("erased_at");

-- CreateIndex
CREATE INDEX "calls_organization_id_processing_status_created_at_id_idx" ON "calls"("organization_id", "processing_status", "created_at", "id");

-- CreateIndex
CREATE INDEX "notes_expires_at_idx" ON "notes"("expires_at");

-- AddForeignKey
ALTER TABLE "withdrawn_notes" ADD CONSTRAINT "withdrawn_notes_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contacts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "contact_variables" ADD CONSTRAINT "contact_variables_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contacts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "contact_identifiers" ADD CONSTRAINT "contact_identifiers_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contacts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "external_calls" ADD CONSTRAINT "external_calls_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contacts"("id") ON DELETE CASCADE ON UPDATE CASCADE;
