// A process that reads one PDF. A thread parses, so that the main one is free to hold it to its
// limits, also when the parent is gone. A heap limit alone would miss the buffers that streams fill.
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import type { PdfJob, PdfOutcome } from './pdf-messages.js';

const MEMORY_CHECK_MS = 25;

function supervise(job: PdfJob): void {
  const finish = (outcome: PdfOutcome): void => void process.send?.(outcome, end);
  const giveUp = (): void => finish({ failure: 'too_complex' });
  new Worker(new URL(import.meta.url), { workerData: job })
    .once('message', finish)
    .once('error', end);
  setTimeout(giveUp, job.timeoutMs);
  setInterval(() => process.memoryUsage.rss() > job.maxMemoryBytes && giveUp(), MEMORY_CHECK_MS);
}

/** An orderly exit would wait for the parsing thread. */
function end(): void {
  process.kill(process.pid, 'SIGKILL');
}

async function parse({ bytes, maxTextBytes }: PdfJob): Promise<PdfOutcome> {
  const { getDocumentProxy, getResolvedPDFJS } = await import('unpdf');
  // Apart from the parsing, so that a parser that does not load is not blamed on the file.
  await getResolvedPDFJS();
  try {
    const pdf = await getDocumentProxy(new Uint8Array(bytes), { stopAtErrors: true });
    const pages: string[] = [];
    let textBytes = 0;
    for (let number = 1; number <= pdf.numPages; number++) {
      const page = await pdf.getPage(number);
      const { items } = await page.getTextContent();
      const text = items
        .map((it) => ('str' in it ? it.str + (it.hasEOL ? '\n' : '') : ''))
        .join('');
      page.cleanup();
      pages.push(text.trim());
      textBytes += Buffer.byteLength(text);
      if (textBytes > maxTextBytes) return { failure: 'too_long' };
    }
    return { pages };
  } catch (error) {
    return { failure: (error as Error).name === 'PasswordException' ? 'encrypted' : 'broken' };
  }
}

if (isMainThread) process.once('message', supervise).once('disconnect', end);
else parentPort?.postMessage(await parse(workerData as PdfJob));
