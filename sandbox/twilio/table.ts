import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Rows in memory, with a journal on disk when there is a folder. A row's last line wins. */
export class Table<Row> {
  private readonly rows = new Map<string, Row>();
  private readonly file: string | undefined;

  constructor(
    dataDir: string | undefined,
    name: string,
    private readonly keyOf: (row: Row) => string,
  ) {
    this.file = dataDir && join(dataDir, `${name}.jsonl`);
    if (this.file && existsSync(this.file)) this.load(this.file);
  }

  get(key: string): Row | undefined {
    return this.rows.get(key);
  }

  /** Oldest first. */
  all(): Row[] {
    return [...this.rows.values()];
  }

  // Synchronous, so that whatever a client was told is already safe from kill -9.
  save(row: Row): Row {
    this.rows.set(this.keyOf(row), row);
    if (this.file) appendFileSync(this.file, `${JSON.stringify(row)}\n`, { mode: 0o600 });
    return row;
  }

  private load(file: string): void {
    for (const line of readFileSync(file, 'utf8').split('\n')) {
      try {
        const row = JSON.parse(line) as Row;
        this.rows.set(this.keyOf(row), row);
      } catch {
        // The last line is empty, or was cut short by a kill.
      }
    }
    const lines = this.all().map((row) => `${JSON.stringify(row)}\n`);
    writeFileSync(`${file}.new`, lines.join(''), { mode: 0o600 });
    renameSync(`${file}.new`, file);
  }
}
