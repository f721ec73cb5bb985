-- AlterTable
ALTER TABLE "calls" ADD COLUMN     "gateway_id" UUID,
ADD COLUMN     "last_step" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "rescue_at" TIMESTAMPTZ(3),
ADD COLUMN     "superseded_at" TIMESTAMPTZ(3),
ADD COLUMN     "transfer_to" TEXT;

-- CreateTable
CREATE TABLE "call_tool_runs" (
    "organization_id" UUID NOT NULL,
    "call_id" UUID NOT NULL,
    "stream_number" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "tool_call_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "arguments" TEXT NOT NULL,
    "result" TEXT,
    "started_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "call_tool_runs_pkey" PRIMARY KEY ("call_id","stream_number","position")
);

-- CreateTable
CREATE TABLE "call_recoveries" (
    "organization_id" UUID NOT NULL,
    "call_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "cause" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "call_recoveries_pkey" PRIMARY KEY ("call_id","key")
);

-- CreateTable
CREATE TABLE "processes" (
    "id" UUID NOT NULL,
    "takes_calls" BOOLEAN NOT NULL,
    "seen_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "processes_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "calls_ended_at_idx" ON "calls"("ended_at");

-- AddForeignKey
ALTER TABLE "call_tool_runs" ADD CONSTRAINT "call_tool_runs_call_id_fkey" FOREIGN KEY ("call_id") REFERENCES "calls"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "call_recoveries" ADD CONSTRAINT "call_recoveries_call_id_fkey" FOREIGN KEY ("call_id") REFERENCES "calls"("id") ON DELETE CASCADE ON UPDATE CASCADE;
