import type { ReactNode } from 'react';
import { useAction, type ActionOptions } from '../api/use-action.js';
import { Button, type ButtonProps } from './button.js';
import { FieldError } from './field.js';

type ActionButtonProps<Result> = ButtonProps &
  ActionOptions<Result> & { run: () => Promise<Result> };

/** One request, with its failure beside it. */
export function ActionButton<Result>({
  run,
  changes,
  onDone,
  ...button
}: ActionButtonProps<Result>): ReactNode {
  const action = useAction(run, { changes, onDone });
  return (
    <>
      <Button busy={action.isPending} onClick={() => action.mutate()} {...button} />
      <FieldError>{action.error?.message}</FieldError>
    </>
  );
}
