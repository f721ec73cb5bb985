import { createWriteStream, type Dirent } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { pack } from 'tar-stream';

const CHUNK_BYTES = 1 << 20;

/** Writes a gzipped tar of files that may grow, shrink or vanish while they are read. */
export class ArchiveWriter {
  private readonly tar = pack();
  private readonly written: Promise<void>;
  private failure: Error | undefined;

  constructor(path: string) {
    const file = createWriteStream(path, { flags: 'wx', mode: 0o600, flush: true });
    // Calls are being served meanwhile, so the cheapest level.
    this.written = pipeline(this.tar, createGzip({ level: 1 }), file).catch((error: Error) => {
      this.failure = error;
    });
  }

  addText(name: string, text: string): Promise<void> {
    return this.add(name, Buffer.byteLength(text), [Buffer.from(text)]);
  }

  async addFile(name: string, path: string): Promise<void> {
    const file = await open(path).catch(unlessGone);
    if (!file) return;
    try {
      const { size } = await file.stat();
      await this.add(name, size, exactly(size));
    } finally {
      await file.close();
    }

    async function* exactly(size: number): AsyncGenerator<Buffer> {
      for (let at = 0; at < size; at += CHUNK_BYTES) {
        // What has been cut off stays as zeros, which Postgres's log puts right.
        const chunk = Buffer.alloc(Math.min(CHUNK_BYTES, size - at));
        await file?.read(chunk, 0, chunk.length, at);
        yield chunk;
      }
    }
  }

  /** Adds what is under `root`/`folder`, by its path from `root`. */
  async addTree(root: string, folder: string, skips: (name: string) => boolean): Promise<void> {
    const entries = await readdir(join(root, folder), { withFileTypes: true }).catch(unlessGone);
    if (entries && folder) this.tar.entry({ name: folder, type: 'directory', mode: 0o700 });
    for (const entry of entries ?? []) {
      const name = join(folder, entry.name);
      if (skips(name)) continue;
      if (await isFolder(root, name, entry)) await this.addTree(root, name, skips);
      else if (entry.isFile() || entry.isSymbolicLink()) await this.addFile(name, join(root, name));
    }
  }

  async finish(): Promise<void> {
    this.tar.finalize();
    await this.written;
    if (this.failure) throw this.failure;
  }

  async abandon(): Promise<void> {
    this.tar.destroy();
    await this.written;
  }

  private async add(
    name: string,
    size: number,
    chunks: Iterable<Buffer> | AsyncIterable<Buffer>,
  ): Promise<void> {
    try {
      await pipeline(Readable.from(chunks), this.tar.entry({ name, size, mode: 0o600 }));
    } catch (error) {
      // A full disk shows here only as a stream that has closed.
      await this.abandon();
      throw this.failure && 'syscall' in this.failure ? this.failure : error;
    }
  }
}

/** A link is followed: people move their audio to a larger disk that way. */
async function isFolder(root: string, name: string, entry: Dirent): Promise<boolean> {
  if (!entry.isSymbolicLink()) return entry.isDirectory();
  return (await stat(join(root, name))).isDirectory();
}

function unlessGone(error: NodeJS.ErrnoException): null {
  if (error.code === 'ENOENT') return null;
  throw error;
}
