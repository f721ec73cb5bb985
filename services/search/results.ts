import { roleOf } from '../../domain/conversation.js';
import { linkToMoment, timestampOf } from '../../domain/search/moments.js';
import type { SearchResult } from '../../domain/search/resources.js';
import type { Segment } from '../../domain/transcript.js';
import type { Queries } from '../database.js';
import type { Hit } from './scope.js';

interface Source {
  id: string;
  storedAt: Date;
  recordingId: string | null;
  title: string | null;
  sourceUrl: string | null;
  callId: string | null;
  agentSpeaker: string | null;
  agentName: string | null;
  callerName: string | null;
}

/** A hit whose recording was deleted a moment ago is left out. */
export async function describeHits(
  db: Queries,
  organizationId: string,
  hits: Hit[],
): Promise<SearchResult[]> {
  if (hits.length === 0) return [];
  const ids = hits.map(({ documentId }) => documentId);
  const [sources, segments] = await Promise.all([
    db.$queryRaw<Source[]>`
      SELECT d.id, d.stored_at AS "storedAt", d.recording_id AS "recordingId", r.title,
        r.source_url AS "sourceUrl", c.id AS "callId", c.settings #>> '{agent,name}' AS "agentName",
        (SELECT first_name FROM contacts WHERE id = c.contact_id) AS "callerName",
        CASE WHEN d.call_id IS NOT NULL THEN 'agent'
          -- Every model gives a channel the same letter.
          WHEN c.transcription_id = d.transcription_id OR r.channels = 2 THEN c.agent_speaker
        END AS "agentSpeaker"
      FROM search_documents d
        LEFT JOIN recordings r ON r.id = d.recording_id
        LEFT JOIN calls c ON c.id = coalesce(d.call_id, (
          SELECT id FROM calls WHERE recording_id = d.recording_id ORDER BY created_at LIMIT 1))
      WHERE d.organization_id = ${organizationId}::uuid AND d.id = ANY(${ids}::uuid[])`,
    db.$queryRaw<(Segment & { place: number })[]>`
      SELECT place::int, start_seconds AS start, end_seconds AS end, speaker, text
      FROM unnest(
          ${ids}::uuid[], ${hits.map(({ first }) => first)}::int[], ${hits.map(({ last }) => last)}::int[]
        ) WITH ORDINALITY AS hit (id, first, last, place)
        JOIN search_segments ON document_id = id AND position BETWEEN first AND last
      ORDER BY place, position`,
  ]);
  return hits.flatMap((hit, index) => {
    const source = sources.find(({ id }) => id === hit.documentId);
    const said = segments.filter(({ place }) => place === index + 1);
    const [first] = said;
    if (!source || !first) return [];
    return {
      recording_id: source.recordingId,
      call_id: source.callId,
      title: source.title ?? `Call on ${source.storedAt.toISOString().slice(0, 10)}`,
      start: first.start,
      end: Math.max(...said.map(({ end }) => end)),
      timestamp: timestampOf(first.start),
      text: said.map(({ text }) => text).join(' '),
      speaker: speakerOf(first, source),
      similarity: hit.similarity === null ? null : Number(hit.similarity.toFixed(4)),
      source_url: source.sourceUrl && linkToMoment(source.sourceUrl, first.start),
    };
  });
}

function speakerOf(
  segment: Segment,
  { agentSpeaker, agentName, callerName }: Source,
): string | null {
  const role = roleOf(segment, { lines: [], agentSpeaker });
  if (role === 'unknown') return segment.speaker;
  return role === 'agent' ? agentName || 'Agent' : callerName || 'Caller';
}
