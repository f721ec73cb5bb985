import { z } from 'zod';

/** A backup is a gzipped tar of a data folder, with this file first. */
export const MANIFEST_NAME = 'ringback-backup.json';
export const BACKUP_FORMAT = 1;
/** Postgres's files do not move between kinds of machine. */
export const PLATFORM = `${process.platform}-${process.arch}`;

export const manifestSchema = z.object({
  format: z.int(),
  version: z.string(),
  platform: z.string(),
  taken_at: z.iso.datetime(),
});
export type Manifest = z.infer<typeof manifestSchema>;
