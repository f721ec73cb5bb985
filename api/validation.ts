import type { z } from 'zod';
import { Refusal, type FieldIssue } from '../domain/errors.js';

const MAX_NESTING_LEVELS = 32;
// A megabyte of bad input must not earn many megabytes of complaints.
const MAX_ISSUES = 20;
const MAX_PATH_CHARACTERS = 200;

type Path = readonly PropertyKey[];

export function parseInput<T>(
  schema: z.ZodType<T>,
  input: unknown,
  noun: 'field' | 'query parameter',
): T {
  requireStorable(input, []);
  const result = schema.safeParse(input, {
    error: (issue) => (issue.input === undefined ? 'Is required' : undefined),
  });
  if (result.success) return result.data;
  throw invalid(
    result.error.issues.flatMap((issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => issueAt([...issue.path, key], `Unknown ${noun}`))
        : issueAt(issue.path, issue.message),
    ),
  );
}

/** Refuses what JSON can say but Postgres cannot keep, or would keep as something else. */
function requireStorable(value: unknown, path: Path): void {
  const refusal = (message: string): Refusal => invalid([issueAt(path, message)]);
  if (typeof value === 'string') {
    if (value.includes('\0')) throw refusal('Must not contain a NUL character');
    if (/\p{Surrogate}/u.test(value)) throw refusal('Must not contain half of a surrogate pair');
  } else if (typeof value === 'number' && !Number.isFinite(value)) {
    throw refusal('The number is too large');
  } else if (typeof value === 'object' && value !== null) {
    if (path.length >= MAX_NESTING_LEVELS) {
      throw refusal(`JSON may be nested at most ${MAX_NESTING_LEVELS} levels deep`);
    }
    for (const [key, child] of Object.entries(value)) {
      if (key === '__proto__') throw refusal('Must not have a key named __proto__');
      requireStorable(key, path);
      requireStorable(child, [...path, key]);
    }
  }
}

function issueAt(path: Path, message: string): FieldIssue {
  return { path: path.join('.').slice(0, MAX_PATH_CHARACTERS), message };
}

function invalid(all: FieldIssue[]): Refusal {
  const issues = all.slice(0, MAX_ISSUES);
  const parts = issues.map(({ path, message }) => (path ? `${path}: ${message}` : message));
  if (all.length > issues.length) parts.push(`and ${all.length - issues.length} more`);
  return new Refusal('invalid', 'validation_error', parts.join('; '), issues);
}
