import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { ApiError } from '../api/client.js';
import { Card } from './card.js';
import { Page } from './page.js';
import { Loaded } from './states.js';

/** The `:id` of the address, safe to put in a path. */
export function usePageId(): string {
  return encodeURIComponent(useParams().id ?? '');
}

interface DetailPageProps<T> {
  query: UseQueryResult<T>;
  /** The title until there is something to name. */
  noun: string;
  back: { to: string; label: string };
  children: (data: T) => ReactNode;
}

/** Stands in for the page of one thing while that thing is loading, or cannot be had. */
export function DetailPage<T>({ query, noun, back, children }: DetailPageProps<T>): ReactNode {
  const isGone = query.error instanceof ApiError && query.error.status === 404;
  if (query.data !== undefined && !isGone) return children(query.data);
  return (
    <Page title={noun} back={back}>
      <Card flush>
        <Loaded query={query}>{() => null}</Loaded>
      </Card>
    </Page>
  );
}
