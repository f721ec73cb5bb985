import { lazy, Suspense, type ReactNode } from 'react';
import { Loading } from './states.js';

const Rendered = lazy(() => import('./rendered-markdown.js'));

export function Markdown({ children }: { children: string }): ReactNode {
  return (
    <Suspense fallback={<Loading />}>
      <Rendered text={children} />
    </Suspense>
  );
}
