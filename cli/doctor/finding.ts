import { messageOf } from '../../domain/errors.js';

export type Finding =
  | { status: 'ok'; message: string }
  | { status: 'warning' | 'problem'; message: string; mend: string };

export function ok(message: string): Finding {
  return { status: 'ok', message };
}

export function warning(message: string, mend: string): Finding {
  return { status: 'warning', message, mend };
}

export function problem(cause: unknown, mend: string): Finding {
  return { status: 'problem', message: messageOf(cause), mend };
}
