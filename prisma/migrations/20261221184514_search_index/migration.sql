-- DropForeignKey
ALTER TABLE "search_segments" DROP CONSTRAINT "search_segments_transcription_id_fkey";

-- AlterTable
ALTER TABLE "search_segments" DROP CONSTRAINT "search_segments_pkey",
DROP COLUMN "transcription_id",
ADD COLUMN     "document_id" UUID NOT NULL,
ADD COLUMN     "end_seconds" DOUBLE PRECISION NOT NULL,
ADD COLUMN     "speaker" TEXT,
ADD COLUMN     "start_seconds" DOUBLE PRECISION NOT NULL,
ADD COLUMN     "text" TEXT NOT NULL,
ADD COLUMN     "vector" BYTEA,
ADD CONSTRAINT "search_segments_pkey" PRIMARY KEY ("document_id", "position");

-- CreateTable
CREATE TABLE "search_documents" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "recording_id" UUID,
    "transcription_id" UUID,
    "call_id" UUID,
    "stored_at" TIMESTAMPTZ(3) NOT NULL,
    "segment_count" INTEGER,
    "embedding_model" TEXT NOT NULL DEFAULT '',
    "embedded_count" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "search_documents_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "search_blocks" (
    "document_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "words" TEXT NOT NULL,
    "ends" INTEGER[],
    "size" INTEGER NOT NULL,

    CONSTRAINT "search_blocks_pkey" PRIMARY KEY ("document_id","position")
);

-- CreateTable
CREATE TABLE "search_sketches" (
    "organization_id" UUID NOT NULL,
    "document_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "model" TEXT NOT NULL,
    "signs" VARBIT NOT NULL,

    CONSTRAINT "search_sketches_pkey" PRIMARY KEY ("document_id","position")
);

-- CreateIndex
CREATE UNIQUE INDEX "search_documents_recording_id_key" ON "search_documents"("recording_id");

-- CreateIndex
CREATE UNIQUE INDEX "search_documents_transcription_id_key" ON "search_documents"("transcription_id");

-- CreateIndex
CREATE UNIQUE INDEX "search_documents_call_id_key" ON "search_documents"("call_id");

-- CreateIndex
CREATE INDEX "search_documents_organization_id_stored_at_id_idx" ON "search_documents"("organization_id", "stored_at", "id");

-- CreateIndex
CREATE INDEX "search_sketches_organization_id_idx" ON "search_sketches"("organization_id");

-- AddForeignKey
ALTER TABLE "search_documents" ADD CONSTRAINT "search_documents_transcription_id_fkey" FOREIGN KEY ("transcription_id") REFERENCES "transcriptions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "search_documents" ADD CONSTRAINT "search_documents_call_id_fkey" FOREIGN KEY ("call_id") REFERENCES "calls"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "search_segments" ADD CONSTRAINT "search_segments_document_id_fkey" FOREIGN KEY ("document_id") REFERENCES "search_documents"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "search_blocks" ADD CONSTRAINT "search_blocks_document_id_fkey" FOREIGN KEY ("document_id") REFERENCES "search_documents"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "search_sketches" ADD CONSTRAINT "search_sketches_document_id_fkey" FOREIGN KEY ("document_id") REFERENCES "search_documents"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- What is already stored waits in the backlog, and a workflow for each organization indexes it.
INSERT INTO search_documents (id, organization_id, recording_id, transcription_id, stored_at)
SELECT DISTINCT ON (r.id) gen_random_uuid(), r.organization_id, r.id, t.id, r.created_at
FROM recordings r JOIN transcriptions t ON t.recording_id = r.id
ORDER BY r.id, t.created_at DESC, t.id DESC;

INSERT INTO search_documents (id, organization_id, call_id, stored_at)
SELECT gen_random_uuid(), c.organization_id, c.id, c.created_at
FROM calls c LEFT JOIN transcriptions t ON t.id = c.transcription_id
WHERE c.ended_at IS NOT NULL AND coalesce(t.segments, '[]') = '[]'
  AND EXISTS (SELECT FROM call_turns WHERE call_id = c.id);

INSERT INTO outbox (message)
SELECT jsonb_build_object('kind', 'start_workflow', 'type', 'indexBacklog', 'start', jsonb_build_object(
  'workflowId', 'index-backlog-' || organization_id || '-upgrade',
  'taskQueue', 'ringback',
  'args', jsonb_build_array(jsonb_build_object('organizationId', organization_id)),
  'staticSummary', 'Index what cannot be searched yet',
  'typedSearchAttributes', jsonb_build_array(jsonb_build_object(
    'key', '{"name": "OrganizationId", "type": "KEYWORD"}'::jsonb, 'value', organization_id)),
  'priority', jsonb_build_object('priorityKey', 5, 'fairnessKey', organization_id)))
FROM search_documents GROUP BY organization_id;
