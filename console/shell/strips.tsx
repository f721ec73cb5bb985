import { FlaskConical, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSystem } from '../access/session.js';
import { useEventSocket } from '../api/events.js';

export function SandboxStrip(): ReactNode {
  const system = useSystem();
  if (!system?.sandbox_url && !system?.sandbox_models) return null;
  return (
    <aside className="strip" data-tone="warning" aria-label="Sandbox">
      <FlaskConical />
      <span>
        <strong>Sandbox.</strong> {system.sandbox_url && 'No real phone is called or texted. '}
        {system.sandbox_models && 'Scripts stand in for the AI models.'}
      </span>
    </aside>
  );
}

export function ConnectionStrip(): ReactNode {
  const isLost = useEventSocket();
  return (
    <div className="connection" role="status">
      {isLost && (
        <div className="strip" data-tone="danger">
          <WifiOff />
          <span>
            <strong>Connection lost.</strong> What you see may be out of date. Reconnecting…
          </span>
        </div>
      )}
    </div>
  );
}
