/** An organization's profile for a model to read: prose as it is, and an object as nested lists. */
export function profileMarkdown(profile: unknown): string | null {
  const markdown = typeof profile === 'string' ? profile : listLines(profile).join('\n');
  return markdown.trim() || null;
}

function listLines(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]: [string, unknown], index) => {
    const label = Array.isArray(value) ? null : `**${key.replaceAll('_', ' ')}**`;
    if (typeof item === 'object') {
      const inner = listLines(item).map((line) => `  ${line}`);
      return inner.length > 0 ? [`- ${label ?? `Item ${index + 1}`}`, ...inner] : [];
    }
    const text = (typeof item === 'string' ? item : JSON.stringify(item)).trim();
    if (text === '') return [];
    const [first, ...rest] = text.split(/\r?\n/);
    return [`- ${label ? `${label}: ` : ''}${first}`, ...rest.map((line) => `  ${line}`)];
  });
}
