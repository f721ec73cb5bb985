ALTER TABLE "erasures" DROP COLUMN "plan_ids";

DROP INDEX "notes_expires_at_idx";

-- Where pg_trgm is missing or forbidden, the search gives the same answers by scanning.
DO $$
BEGIN
  CREATE EXTENSION IF NOT EXISTS pg_trgm;
  CREATE INDEX "contacts_name_search_idx" ON "contacts"
    USING GIN ("first_name" gin_trgm_ops, "last_name" gin_trgm_ops);
  CREATE INDEX "contact_phones_search_idx" ON "contact_phones" USING GIN ("phone_number" gin_trgm_ops);
EXCEPTION WHEN insufficient_privilege OR feature_not_supported OR undefined_file OR undefined_object THEN
  RAISE WARNING 'Contact search has no index: %', SQLERRM;
END $$;
