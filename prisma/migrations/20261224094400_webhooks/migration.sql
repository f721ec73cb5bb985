-- AlterTable
ALTER TABLE "webhooks" ADD COLUMN     "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
ADD COLUMN     "disabled_reason" TEXT,
ADD COLUMN     "enabled" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "encrypted_secret" TEXT NOT NULL,
ADD COLUMN     "events" TEXT[],
ADD COLUMN     "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
ADD COLUMN     "url" TEXT NOT NULL;

-- CreateTable
CREATE TABLE "webhook_deliveries" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "webhook_id" UUID NOT NULL,
    "contact_id" UUID,
    "call_id" UUID,
    "event_type" TEXT NOT NULL,
    "data" JSONB NOT NULL,
    "status" TEXT NOT NULL DEFAULT 'pending',
    "error" TEXT,
    "round" INTEGER NOT NULL DEFAULT 1,
    "attempts" JSONB NOT NULL DEFAULT '[]',
    "next_attempt_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "webhook_deliveries_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "webhook_deliveries_webhook_id_created_at_id_idx" ON "webhook_deliveries"("webhook_id", "created_at", "id");

-- CreateIndex
CREATE INDEX "webhooks_organization_id_created_at_id_idx" ON "webhooks"("organization_id", "created_at", "id");

-- CreateIndex
CREATE INDEX "webhook_deliveries_contact_id_idx" ON "webhook_deliveries"("contact_id");

-- CreateIndex
CREATE INDEX "webhook_deliveries_call_id_idx" ON "webhook_deliveries"("call_id");

-- AddForeignKey
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_webhook_id_fkey" FOREIGN KEY ("webhook_id") REFERENCES "webhooks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Not foreign keys: with those, an event would wait for a contact that is being erased, and then
-- fail the change that it tells of.
CREATE FUNCTION drop_deliveries_about() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_TABLE_NAME = 'contacts' THEN
    DELETE FROM webhook_deliveries WHERE contact_id = OLD.id;
  ELSE
    DELETE FROM webhook_deliveries WHERE call_id = OLD.id;
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER contacts_drop_deliveries AFTER DELETE ON contacts
  FOR EACH ROW EXECUTE FUNCTION drop_deliveries_about();

CREATE TRIGGER calls_drop_deliveries AFTER DELETE ON calls
  FOR EACH ROW EXECUTE FUNCTION drop_deliveries_about();
