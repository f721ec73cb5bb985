import type { ReactNode } from 'react';
import { Card } from '../ui/card.js';
import { useTitle } from '../ui/page.js';

interface EntranceProps {
  title: string;
  hint?: ReactNode;
  footer?: ReactNode;
  children: ReactNode;
}

/** The frame of the pages that come before the console itself. */
export function Entrance({ title, hint, footer, children }: EntranceProps): ReactNode {
  useTitle(title);
  return (
    <main className="entrance">
      <div className="stack">
        <div className="brand">
          <img src="/favicon.svg" alt="" width={28} height={28} />
          <strong>Ringback</strong>
        </div>
        <Card>
          <div>
            <h1>{title}</h1>
            {hint && <p className="muted">{hint}</p>}
          </div>
          {children}
        </Card>
        {footer && <p className="hint">{footer}</p>}
      </div>
    </main>
  );
}
