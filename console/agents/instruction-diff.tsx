import { diffLines, diffWordsWithSpace } from 'diff';
import { useMemo, type ReactNode } from 'react';

/** Two long texts with little in common take minutes to compare word by word. */
const LIMIT = { timeout: 300 };

export default function InstructionDiff({
  before,
  after,
}: {
  before: string;
  after: string;
}): ReactNode {
  const changes = useMemo(
    () =>
      diffWordsWithSpace(before, after, LIMIT) ??
      diffLines(before, after, LIMIT) ?? [
        { value: before, added: false, removed: true },
        { value: after, added: true, removed: false },
      ],
    [before, after],
  );
  if (before === after) return <p className="muted">Nothing differs from the original.</p>;
  return (
    <p className="diff prose mono">
      {changes.map(({ value, added, removed }, index) => {
        const Tag = added ? 'ins' : removed ? 'del' : 'span';
        return <Tag key={index}>{value}</Tag>;
      })}
    </p>
  );
}
