import { ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSystem } from '../access/session.js';
import { ButtonLink } from './button.js';

export function WorkflowLink({ id }: { id: string | null }): ReactNode {
  const base = useSystem()?.temporal_workflows_url;
  if (!base || !id) return null;
  return (
    <ButtonLink
      to={`${base}/${encodeURIComponent(id)}`}
      target="_blank"
      rel="noreferrer"
      icon={ExternalLink}
    >
      Open in Temporal
    </ButtonLink>
  );
}
