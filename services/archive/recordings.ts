import type { Recording } from '../../prisma/generated/client.js';
import { probeWav } from '../../providers/audio/wav-file.js';
import type { Dependencies } from '../dependencies.js';

/** Keeps audio under the hash of its bytes. The same audio again gives the same recording. */
export function archiveRecording(
  { db, storage }: Pick<Dependencies, 'db' | 'storage'>,
  organizationId: string,
  wav: AsyncIterable<Uint8Array>,
): Promise<Recording> {
  return storage.stage(wav, async (audio) => {
    const { sha256, sizeBytes } = audio;
    const { channels, durationSeconds } = await probeWav(audio.path);
    const storageKey = `${organizationId}/${sha256}.wav`;
    // The file first: a crash here leaves a spare file, never a row without its audio.
    await audio.keep(storageKey);
    await db.recording.createMany({
      data: { organizationId, sha256, sizeBytes, channels, durationSeconds, storageKey },
      skipDuplicates: true,
    });
    return db.recording.findUniqueOrThrow({
      where: { organizationId_sha256: { organizationId, sha256 } },
    });
  });
}
