export interface RecordingRef {
  organizationId: string;
  recordingId: string;
}

/** Holds the decoded audio of the recording's unfinished imports. */
export function piecesFolder({ organizationId, recordingId }: RecordingRef): string {
  return `${organizationId}/pieces/${recordingId}`;
}

export function markdownKeys(
  organizationId: string,
  fileName: string,
): { original: string; english: string } {
  const stem = `${organizationId}/${fileName}`;
  return { original: `${stem}.md`, english: `${stem} (eng).md` };
}
