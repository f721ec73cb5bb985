-- AlterTable
ALTER TABLE "calls" ADD COLUMN     "stream_ended_at" TIMESTAMPTZ(3);
