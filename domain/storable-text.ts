/** Postgres refuses NUL and half a surrogate pair, and a provider's text can hold either. */
export function storableText(text: string): string {
  return text.replaceAll('\0', '').toWellFormed();
}
