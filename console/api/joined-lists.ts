import type { ListQuery } from './queries.js';

/** Several lists as one. `join` puts the rows that have been read in order. */
export function joinLists<T extends { id: string }>(
  lists: ListQuery<T>[],
  join: (lists: ListQuery<T>[]) => T[] = (all) => all.flatMap(({ data }) => data ?? []),
): ListQuery<T> {
  const unfinished = lists.filter((list) => list.hasNextPage);
  // A row that is moving from one list to another can be in both for a moment.
  const rows = new Map(join(lists).map((row) => [row.id, row]));
  return {
    data: lists.every((list) => list.data) ? [...rows.values()] : undefined,
    error: lists.find((list) => list.error)?.error ?? null,
    refetch: () => Promise.all(lists.map((list) => list.refetch())),
    hasNextPage: unfinished.length > 0,
    isFetchingNextPage: lists.some((list) => list.isFetchingNextPage),
    isFetchNextPageError: lists.some((list) => list.isFetchNextPageError),
    fetchNextPage: () => Promise.all(unfinished.map((list) => list.fetchNextPage())),
  };
}
