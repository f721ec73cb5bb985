// Loaded into a gateway with `--import`: on SIGUSR2 it collects garbage and prints what is left.
import { createHook } from 'node:async_hooks';

// Node lists only the timers that keep it alive, and a leaked one need not be among them.
const timers = new Set<number>();
createHook({
  init: (id, type) => void (type === 'Timeout' && timers.add(id)),
  destroy: (id) => void timers.delete(id),
}).enable();

process.on('SIGUSR2', () => {
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const sockets = process
    .getActiveResourcesInfo()
    .filter((name) => name === 'TCPSocketWrap').length;
  const heapKb = (heapUsed + arrayBuffers) / 1024;
  console.log(`resources ${JSON.stringify({ heapKb, sockets, timers: timers.size })}`);
});
