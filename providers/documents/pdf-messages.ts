export interface PdfLimits {
  timeoutMs: number;
  maxMemoryBytes: number;
  maxTextBytes: number;
}

export interface PdfJob extends PdfLimits {
  bytes: Uint8Array;
}

export type PdfFailure = 'encrypted' | 'broken' | 'too_complex' | 'too_long';
export type PdfOutcome = { pages: string[] } | { failure: PdfFailure };
