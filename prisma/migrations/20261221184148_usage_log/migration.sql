-- AlterTable
ALTER TABLE "usage_log" DROP CONSTRAINT "usage_log_pkey",
DROP COLUMN "id",
ADD COLUMN     "audio_in" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "audio_ms" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "audio_out" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "cached_audio" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "cached_text" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "call_id" UUID,
ADD COLUMN     "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
ADD COLUMN     "feature" TEXT NOT NULL,
ADD COLUMN     "model" TEXT NOT NULL,
ADD COLUMN     "plan_id" UUID,
ADD COLUMN     "provider" TEXT NOT NULL,
ADD COLUMN     "response_id" TEXT NOT NULL,
ADD COLUMN     "text_in" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "text_out" INTEGER NOT NULL DEFAULT 0,
ADD CONSTRAINT "usage_log_pkey" PRIMARY KEY ("organization_id", "response_id");

-- CreateTable
CREATE TABLE "usage_days" (
    "id" BIGSERIAL NOT NULL,
    "day" DATE NOT NULL,
    "organization_id" UUID NOT NULL,
    "feature" TEXT NOT NULL,
    "provider" TEXT NOT NULL,
    "model" TEXT NOT NULL,
    "responses" BIGINT NOT NULL,
    "text_in" BIGINT NOT NULL,
    "cached_text" BIGINT NOT NULL,
    "audio_in" BIGINT NOT NULL,
    "cached_audio" BIGINT NOT NULL,
    "text_out" BIGINT NOT NULL,
    "audio_out" BIGINT NOT NULL,
    "audio_ms" BIGINT NOT NULL,

    CONSTRAINT "usage_days_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "carrier_usage" (
    "id" UUID NOT NULL,
    "organization_id" UUID NOT NULL,
    "plan_id" UUID,
    "kind" TEXT NOT NULL,
    "units" INTEGER NOT NULL,
    "own_account" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "carrier_usage_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "provider_keys" (
    "provider" TEXT NOT NULL,
    "api_key" TEXT NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "provider_keys_pkey" PRIMARY KEY ("provider")
);

-- CreateIndex
CREATE INDEX "usage_days_day_organization_id_feature_model_idx" ON "usage_days"("day", "organization_id", "feature", "model");

-- CreateIndex
CREATE INDEX "carrier_usage_created_at_idx" ON "carrier_usage"("created_at");

-- CreateIndex
CREATE INDEX "carrier_usage_plan_id_idx" ON "carrier_usage"("plan_id");

-- CreateIndex
CREATE INDEX "usage_log_call_id_idx" ON "usage_log"("call_id");

-- CreateIndex
CREATE INDEX "usage_log_plan_id_idx" ON "usage_log"("plan_id");

-- SKIP LOCKED: the live calls of one organization all add to the same sum, and none may wait for another.
CREATE FUNCTION add_usage_to_day() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  s record;
BEGIN
  FOR s IN
    SELECT (created_at AT TIME ZONE 'UTC')::date AS day, organization_id, feature, provider, model,
      count(*) AS responses, sum(text_in) AS text_in, sum(cached_text) AS cached_text,
      sum(audio_in) AS audio_in, sum(cached_audio) AS cached_audio, sum(text_out) AS text_out,
      sum(audio_out) AS audio_out, sum(audio_ms) AS audio_ms
    FROM added GROUP BY 1, 2, 3, 4, 5
  LOOP
    UPDATE usage_days SET responses = responses + s.responses, text_in = text_in + s.text_in,
      cached_text = cached_text + s.cached_text, audio_in = audio_in + s.audio_in,
      cached_audio = cached_audio + s.cached_audio, text_out = text_out + s.text_out,
      audio_out = audio_out + s.audio_out, audio_ms = audio_ms + s.audio_ms
    WHERE id = (
      SELECT id FROM usage_days
      WHERE day = s.day AND organization_id = s.organization_id AND feature = s.feature
        AND provider = s.provider AND model = s.model
      LIMIT 1 FOR UPDATE SKIP LOCKED);
    IF NOT FOUND THEN
      INSERT INTO usage_days (day, organization_id, feature, provider, model, responses,
        text_in, cached_text, audio_in, cached_audio, text_out, audio_out, audio_ms)
      VALUES (s.day, s.organization_id, s.feature, s.provider, s.model, s.responses,
        s.text_in, s.cached_text, s.audio_in, s.cached_audio, s.text_out, s.audio_out, s.audio_ms);
    END IF;
  END LOOP;
  RETURN NULL;
END $$;

CREATE TRIGGER usage_log_add_to_day AFTER INSERT ON usage_log
  REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION add_usage_to_day();

-- The first word of a call or text fixes whose account it was on. Later words correct only the units.
CREATE FUNCTION note_carrier_usage(uuid, uuid, uuid, text, integer, timestamptz) RETURNS void LANGUAGE sql AS $$
  INSERT INTO carrier_usage (id, organization_id, plan_id, kind, units, own_account, created_at)
  SELECT $1, $2, $3, $4, $5, twilio_account_sid IS NOT NULL, $6 FROM organizations WHERE id = $2
  ON CONFLICT (id) DO UPDATE SET units = excluded.units WHERE carrier_usage.units <> excluded.units
$$;

CREATE FUNCTION note_call_minutes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM note_carrier_usage(NEW.id, NEW.organization_id, NEW.plan_id, 'voice',
    (NEW.duration_seconds + 59) / 60, NEW.created_at);
  RETURN NULL;
END $$;

CREATE TRIGGER calls_note_carrier_usage AFTER INSERT OR UPDATE OF duration_seconds, call_sid ON calls
  FOR EACH ROW WHEN (NEW.call_sid IS NOT NULL AND NEW.duration_seconds > 0)
  EXECUTE FUNCTION note_call_minutes();

-- Twilio bills a text that it sent and that never arrived, but not one that it failed to send.
CREATE FUNCTION note_text_segments() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM note_carrier_usage(NEW.id, NEW.organization_id, NEW.plan_id, 'sms_' || NEW.direction,
    CASE WHEN NEW.status IN ('failed', 'canceled') THEN 0 ELSE greatest(NEW.segments, 1) END,
    NEW.created_at);
  RETURN NULL;
END $$;

CREATE TRIGGER messages_note_carrier_usage AFTER INSERT OR UPDATE OF message_sid, segments, status ON messages
  FOR EACH ROW WHEN (NEW.message_sid IS NOT NULL) EXECUTE FUNCTION note_text_segments();

-- The calls and texts from before this table.
SELECT note_carrier_usage(id, organization_id, plan_id, 'voice', (duration_seconds + 59) / 60, created_at)
FROM calls WHERE call_sid IS NOT NULL AND duration_seconds > 0;

SELECT note_carrier_usage(id, organization_id, plan_id, 'sms_' || direction, greatest(segments, 1), created_at)
FROM messages WHERE message_sid IS NOT NULL AND status NOT IN ('failed', 'canceled');
