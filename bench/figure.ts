export interface Figure {
  label: string;
  value: number;
  unit: 'ms' | 's' | 'MB' | 'KB' | 'x' | '%' | 'count';
  /** Its target. A figure without one is there to explain the others. */
  atMost?: number;
}

const DECIMALS = { ms: 1, s: 2, MB: 0, KB: 0, x: 2, '%': 1, count: 0 };

/** A value that is no number misses. */
export function misses({ value, atMost }: Figure): boolean {
  return atMost !== undefined && !(value <= atMost);
}

export function formatFigure(figure: Figure): string {
  const { label, value, unit, atMost } = figure;
  const shown = (amount: number): string =>
    amount.toFixed(DECIMALS[unit]) + (unit === 'count' ? '' : ` ${unit}`);
  const measured = `  ${label.padEnd(44)} ${shown(value).padStart(10)}`;
  if (atMost === undefined) return measured;
  return `${measured}   at most ${shown(atMost).padEnd(9)} ${misses(figure) ? 'MISS' : 'pass'}`;
}

/** By nearest rank, so it is always one of the values. */
export function percentile(values: readonly number[], percent: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.max(0, Math.ceil((percent * sorted.length) / 100) - 1)] ?? Number.NaN;
}
