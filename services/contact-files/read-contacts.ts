import { looksMisread, quoted, RowFault } from '../../domain/contact-files/cells.js';
import { ContactRows, type FileContact } from '../../domain/contact-files/contact-rows.js';
import { badFile } from '../../domain/contact-files/import-report.js';
import { findEncoding, textOf } from './file-text.js';
import type { FileBytes } from './spool.js';
import { openTable } from './table.js';

export interface ContactFile {
  isOwnExport: boolean;
  rows: AsyncGenerator<{ row: number; contact: FileContact | RowFault }>;
}

export async function openContactFile(
  bytes: FileBytes,
  options: { country: string; encoding?: string },
): Promise<ContactFile> {
  const encoding = await findEncoding(bytes, options.encoding);
  const table = await openTable(() => textOf(bytes, encoding));
  const reader = new ContactRows(table.columns, options.country);

  async function* rows(): ContactFile['rows'] {
    for await (const { row, cells } of table.rows) {
      const contact = reader.read(cells);
      if (!contact) continue;
      if (encoding.isAssumed && !(contact instanceof RowFault)) refuseIfMisread(row, contact);
      yield { row, contact };
    }
  }
  return { isOwnExport: reader.isOwnExport, rows: rows() };
}

/** The whole file, since in the wrong encoding other names are wrong without looking so. */
function refuseIfMisread(row: number, { firstName, lastName }: FileContact): void {
  const name = [firstName, lastName].join(' ').trim();
  if (!looksMisread(name)) return;
  throw badFile(
    `The file is not UTF-8, and as Windows-1252 row ${row} has the name ${quoted(name)}. Save it as "CSV UTF-8", or name its encoding, such as macintosh, windows-1251 or windows-1252`,
  );
}
