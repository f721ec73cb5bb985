import { useId, type ReactNode } from 'react';

interface CardProps {
  title?: string;
  hint?: ReactNode;
  actions?: ReactNode;
  /** No padding, for a table or rows that reach the edges. */
  flush?: boolean;
  children: ReactNode;
}

export function Card({ title, hint, actions, flush, children }: CardProps): ReactNode {
  const id = useId();
  return (
    <section className="card" aria-labelledby={title && id}>
      {title && (
        <header>
          <div className="grow">
            <h2 id={id}>{title}</h2>
            {hint && <p className="hint">{hint}</p>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </header>
      )}
      {flush ? children : <div className="card-body">{children}</div>}
    </section>
  );
}

/** Labels and values. One with no value is left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(of).map(
        ([label, value]) =>
          (value || value === 0) && (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

interface StatProps {
  label: string;
  value: ReactNode;
  detail?: ReactNode;
}

/** Goes in a `<dl className="stats">`. */
export function Stat({ label, value, detail }: StatProps): ReactNode {
  return (
    <div className="card stat">
      <dt>{label}</dt>
      <dd className="stat-value">{value}</dd>
      {detail && <dd className="hint">{detail}</dd>}
    </div>
  );
}
