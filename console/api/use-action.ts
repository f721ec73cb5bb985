import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { refresh } from './cache.js';

export interface ActionOptions<Result> {
  /** Paths that the action changes. It stays busy until they have been read again. */
  changes?: string[];
  onDone?: (result: Result) => unknown;
}

/** A request that changes something. */
export function useAction<Result, Input = void>(
  run: (input: Input) => Promise<Result>,
  { changes = [], onDone }: ActionOptions<Result> = {},
): UseMutationResult<Result, Error, Input> {
  return useMutation({
    mutationFn: (input) => run(input),
    async onSuccess(result) {
      await refresh(...changes);
      await onDone?.(result);
    },
  });
}
