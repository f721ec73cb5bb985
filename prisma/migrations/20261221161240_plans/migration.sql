-- AlterTable
ALTER TABLE "calls" ADD COLUMN     "plan_id" UUID,
ADD COLUMN     "plans_told_at" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "opt_outs" ADD COLUMN     "texts_allowed_at" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "consents" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "contact_id" UUID NOT NULL,
    "channel" TEXT NOT NULL,
    "level" TEXT NOT NULL,
    "evidence" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "consents_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "messages" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "contact_id" UUID NOT NULL,
    "plan_id" UUID,
    "message_sid" TEXT,
    "direction" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "segments" INTEGER,
    "from_number" TEXT NOT NULL,
    "to_number" TEXT NOT NULL,
    "error_code" INTEGER,
    "error" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "messages_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "actions" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "contact_id" UUID NOT NULL,
    "plan_id" UUID,
    "kind" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "reason" TEXT,
    "from_number" TEXT NOT NULL,
    "to_number" TEXT NOT NULL,
    "agent_id" UUID,
    "purpose" TEXT NOT NULL,
    "send_window" JSONB NOT NULL,
    "deferred_until" TIMESTAMPTZ(3),
    "unprompted" BOOLEAN NOT NULL DEFAULT true,
    "claimed_at" TIMESTAMPTZ(3),
    "in_flight_until" TIMESTAMPTZ(3),
    "request_hash" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "actions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "plan_templates" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "definition" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "plan_templates_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "plans" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "contact_id" UUID,
    "template_id" UUID,
    "live_template_id" UUID,
    "launch_id" UUID,
    "definition" JSONB NOT NULL,
    "context" JSONB,
    "status" TEXT NOT NULL,
    "state" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 0,
    "halt" TEXT,
    "texts_received" INTEGER NOT NULL DEFAULT 0,
    "closing_words" TEXT,
    "request_hash" TEXT,
    "ended_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "plans_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "plan_events" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "plan_id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "data" JSONB NOT NULL DEFAULT '{}',
    "is_draft" BOOLEAN NOT NULL DEFAULT false,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "plan_events_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "plan_steps" (
    "organization_id" UUID NOT NULL,
    "plan_id" UUID NOT NULL,
    "step" INTEGER NOT NULL,
    "calls" JSONB NOT NULL,
    "results" JSONB NOT NULL DEFAULT '[]',
    "texts_seen" INTEGER NOT NULL,

    CONSTRAINT "plan_steps_pkey" PRIMARY KEY ("plan_id","step")
);

-- CreateTable
CREATE TABLE "plan_launches" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "template_id" UUID NOT NULL,
    "definition" JSONB NOT NULL,
    "context" JSONB,
    "contact_ids" UUID[],
    "total" INTEGER NOT NULL,
    "position" INTEGER NOT NULL DEFAULT 0,
    "started" INTEGER NOT NULL DEFAULT 0,
    "skipped" JSONB NOT NULL DEFAULT '[]',
    "canceled_at" TIMESTAMPTZ(3),
    "request_hash" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "plan_launches_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "consents_contact_id_created_at_id_idx" ON "consents"("contact_id", "created_at", "id");

-- CreateIndex
CREATE INDEX "messages_contact_id_created_at_id_idx" ON "messages"("contact_id", "created_at", "id");

-- CreateIndex
CREATE UNIQUE INDEX "messages_organization_id_message_sid_key" ON "messages"("organization_id", "message_sid");

-- CreateIndex
CREATE INDEX "actions_organization_id_to_number_claimed_at_idx" ON "actions"("organization_id", "to_number", "claimed_at");

-- CreateIndex
CREATE INDEX "actions_plan_id_created_at_idx" ON "actions"("plan_id", "created_at");

-- CreateIndex
CREATE INDEX "actions_contact_id_idx" ON "actions"("contact_id");

-- CreateIndex
CREATE INDEX "plan_templates_organization_id_created_at_id_idx" ON "plan_templates"("organization_id", "created_at", "id");

-- CreateIndex
CREATE INDEX "plans_organization_id_created_at_id_idx" ON "plans"("organization_id", "created_at", "id");

-- CreateIndex
CREATE INDEX "plans_organization_id_status_created_at_id_idx" ON "plans"("organization_id", "status", "created_at", "id");

-- CreateIndex
CREATE INDEX "plans_launch_id_created_at_idx" ON "plans"("launch_id", "created_at");

-- CreateIndex
CREATE UNIQUE INDEX "plans_contact_id_live_template_id_key" ON "plans"("contact_id", "live_template_id");

-- CreateIndex
CREATE INDEX "plan_events_plan_id_created_at_id_idx" ON "plan_events"("plan_id", "created_at", "id");

-- CreateIndex
CREATE INDEX "plan_launches_organization_id_created_at_id_idx" ON "plan_launches"("organization_id", "created_at", "id");

-- AddForeignKey
ALTER TABLE "consents" ADD CONSTRAINT "consents_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contacts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "messages" ADD CONSTRAINT "messages_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contacts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "actions" ADD CONSTRAINT "actions_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contacts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "actions" ADD CONSTRAINT "actions_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "plan_templates" ADD CONSTRAINT "plan_templates_organization_id_fkey" FOREIGN KEY ("organization_id") REFERENCES "organizations"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "plans" ADD CONSTRAINT "plans_organization_id_fkey" FOREIGN KEY ("organization_id") REFERENCES "organizations"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "plans" ADD CONSTRAINT "plans_contact_id_fkey" FOREIGN KEY ("contact_id") REFERENCES "contacts"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "plan_events" ADD CONSTRAINT "plan_events_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "plan_steps" ADD CONSTRAINT "plan_steps_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE CASCADE ON UPDATE CASCADE;
