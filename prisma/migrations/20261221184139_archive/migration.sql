-- AlterTable
ALTER TABLE "recordings" ADD COLUMN     "media_type" TEXT NOT NULL DEFAULT 'audio/wav',
ADD COLUMN     "source" TEXT NOT NULL DEFAULT 'call',
ADD COLUMN     "source_url" TEXT,
ADD COLUMN     "title" TEXT NOT NULL DEFAULT 'Call';

-- AlterTable
ALTER TABLE "transcriptions" ADD COLUMN     "file_name" TEXT,
ADD COLUMN     "file_name_folded" TEXT,
ADD COLUMN     "translation" JSONB;

-- CreateTable
CREATE TABLE "recording_imports" (
    "id" UUID NOT NULL,
    "recording_id" UUID NOT NULL,
    "model" TEXT NOT NULL,
    "translate" BOOLEAN NOT NULL DEFAULT false,
    "run" INTEGER NOT NULL DEFAULT 1,
    "status" TEXT NOT NULL DEFAULT 'pending',
    "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "error" TEXT,
    "asked_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "recording_imports_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "import_pieces" (
    "import_id" UUID NOT NULL,
    "task" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "start_seconds" DOUBLE PRECISION NOT NULL,
    "end_seconds" DOUBLE PRECISION NOT NULL,
    "language" TEXT,
    "segments" JSONB,

    CONSTRAINT "import_pieces_pkey" PRIMARY KEY ("import_id","task","position")
);

-- CreateTable
CREATE TABLE "diarizations" (
    "recording_id" UUID NOT NULL,
    "speaker_count" INTEGER NOT NULL,
    "turns" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "diarizations_pkey" PRIMARY KEY ("recording_id","speaker_count")
);

-- CreateTable
CREATE TABLE "transcript_notes" (
    "transcription_id" UUID NOT NULL,
    "style" TEXT NOT NULL,
    "markdown" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "transcript_notes_pkey" PRIMARY KEY ("transcription_id","style")
);

-- CreateIndex
CREATE UNIQUE INDEX "recording_imports_recording_id_model_key" ON "recording_imports"("recording_id", "model");

-- CreateIndex
CREATE INDEX "recordings_organization_id_created_at_id_idx" ON "recordings"("organization_id", "created_at", "id");

-- CreateIndex
CREATE UNIQUE INDEX "transcriptions_organization_id_file_name_folded_key" ON "transcriptions"("organization_id", "file_name_folded");

-- AddForeignKey
ALTER TABLE "recording_imports" ADD CONSTRAINT "recording_imports_recording_id_fkey" FOREIGN KEY ("recording_id") REFERENCES "recordings"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "import_pieces" ADD CONSTRAINT "import_pieces_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "recording_imports"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "diarizations" ADD CONSTRAINT "diarizations_recording_id_fkey" FOREIGN KEY ("recording_id") REFERENCES "recordings"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "transcript_notes" ADD CONSTRAINT "transcript_notes_transcription_id_fkey" FOREIGN KEY ("transcription_id") REFERENCES "transcriptions"("id") ON DELETE CASCADE ON UPDATE CASCADE;
