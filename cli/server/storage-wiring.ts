import { join } from 'node:path';
import type { AudioStorage } from '../../providers/storage/audio-storage.js';
import { BucketStorage } from '../../providers/storage/bucket-storage.js';
import { FolderStorage } from '../../providers/storage/folder-storage.js';
import { bucketPrefix, openBucket } from '../bucket-access.js';
import type { Settings } from '../settings.js';
import type { Teardown } from './teardown.js';

/** A bucket has the data folder's layout, so that a plain copy moves an archive between them. */
export function wireStorage(
  settings: Settings,
  teardown: Teardown,
): { storage: AudioStorage; transcriptStorage: AudioStorage } {
  const bucket = settings.S3_BUCKET ? openBucket(settings, settings.S3_BUCKET) : null;
  if (bucket) teardown.add(async () => (await bucket).close());
  const open = (name: string): AudioStorage => {
    const folder = new FolderStorage(join(settings.dataDir, name));
    if (!bucket) return folder;
    return new BucketStorage(bucket, `${bucketPrefix(settings)}${name}/`, folder);
  };
  return { storage: open('audio'), transcriptStorage: open('transcripts') };
}
