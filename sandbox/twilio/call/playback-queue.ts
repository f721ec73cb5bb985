import { BYTES_PER_MS, FRAME_BYTES } from './sound.js';

/** Audio that waits to be played, with the names of the marks between it. */
export class PlaybackQueue {
  private items: (Buffer | string)[] = [];
  private queuedBytes = 0;

  constructor(private readonly onMark: (name: string) => void = () => undefined) {}

  get queuedMs(): number {
    return this.queuedBytes / BYTES_PER_MS;
  }

  add(audio: Buffer): void {
    if (audio.length === 0) return;
    this.items.push(audio);
    this.queuedBytes += audio.length;
  }

  mark(name: string): void {
    if (this.items.length === 0) this.onMark(name);
    else this.items.push(name);
  }

  clear(): void {
    const dropped = this.items;
    this.items = [];
    this.queuedBytes = 0;
    for (const item of dropped) if (typeof item === 'string') this.onMark(item);
  }

  /** Up to one frame of audio. */
  play(): Buffer | undefined {
    if (this.items.length === 0) return undefined;
    const parts: Buffer[] = [];
    let room = FRAME_BYTES;
    for (let head = this.items[0]; head !== undefined; head = this.items[0]) {
      if (typeof head === 'string') {
        this.items.shift();
        this.onMark(head);
        continue;
      }
      if (room === 0) break;
      const part = head.subarray(0, room);
      if (part.length === head.length) this.items.shift();
      else this.items[0] = head.subarray(room);
      parts.push(part);
      room -= part.length;
    }
    this.queuedBytes -= FRAME_BYTES - room;
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }
}
