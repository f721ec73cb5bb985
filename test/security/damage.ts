import fc from 'fast-check';

export const SEEDED = { seed: 9, numRuns: 300 };

/** The sample with a few runs of bytes replaced, by any bytes or by ones that mean something in it. */
export function damaged(
  sample: string | Uint8Array,
  pieces: string[] = ['\0'],
): fc.Arbitrary<Buffer> {
  const bytes = Buffer.from(sample);
  const insert = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom(...pieces).map((piece) => Buffer.from(piece)),
  );
  const edit = fc.tuple(fc.noBias(fc.nat(bytes.length)), fc.nat(4), insert);
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (all, [at, cut, put]) => Buffer.concat([all.subarray(0, at), put, all.subarray(at + cut)]),
        bytes,
      ),
    );
}

export function damagedText(sample: string, pieces?: string[]): fc.Arbitrary<string> {
  return damaged(sample, pieces)
    .map(String)
    .filter((text) => text !== sample);
}

/** Text strung together from `pieces` and any characters. */
export function textOfPieces(pieces: string[]): fc.Arbitrary<string> {
  const piece = fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...pieces) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
  );
  return fc.array(piece, { maxLength: 30, size: 'max' }).map((all) => all.join(''));
}
