import { bucketPrefix, openBucket } from '../bucket-access.js';
import type { Settings } from '../settings.js';
import { ok, problem, type Finding } from './finding.js';

export async function checkBucket(settings: Settings): Promise<Finding | null> {
  const { S3_BUCKET: name } = settings;
  if (!name) return null;
  const bucket = await openBucket(settings, name);
  try {
    await bucket.list(bucketPrefix(settings)).next();
    return ok(`${name} can be listed`);
  } catch (error) {
    return problem(
      error,
      'Correct the S3_ settings, or unset them to keep files in the data folder.',
    );
  } finally {
    bucket.close();
  }
}
