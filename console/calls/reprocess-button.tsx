import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCan } from '../access/session.js';
import { api } from '../api/client.js';
import { ActionButton } from '../ui/action-button.js';

export function ReprocessButton({
  callId,
  label,
  small,
}: {
  callId: string;
  label: string;
  small?: boolean;
}): ReactNode {
  if (!useCan()('calls:edit')) return null;
  return (
    <ActionButton
      icon={RotateCw}
      small={small}
      run={() => api.post(`/api/calls/${callId}/reprocess`)}
      changes={['/api/calls']}
    >
      {label}
    </ActionButton>
  );
}
