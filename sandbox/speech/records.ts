const MAX_ENTRIES = 2000;

export function remember<Entry>(list: Entry[], entry: Entry): void {
  if (list.push(entry) > MAX_ENTRIES) list.shift();
}

export function wallClockMs(): number {
  return performance.timeOrigin + performance.now();
}
