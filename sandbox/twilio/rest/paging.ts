import type { Request } from 'express';
import { z } from 'zod';
import { TwilioError } from '../twilio-error.js';
import { readParams } from './request.js';

const DAY_MS = 86_400_000;
const MAX_PAGE_SIZE = 1000;

const pagingSchema = z.object({
  PageSize: z.coerce.number().int().min(1).default(50),
  Page: z.coerce.number().int().min(0).default(0),
  PageToken: z.string().optional(),
});

/** True unless the query has this filter with another value. */
export function matches(req: Request, name: string, value: string | undefined): boolean {
  return req.query[name] === undefined || req.query[name] === value;
}

/** Applies `Name`, `Name<` and `Name>`. They compare UTC days, and miss a row with no date. */
export function matchesDay(req: Request, name: string, at: number | undefined): boolean {
  return ['', '<', '>'].every((operator) => {
    const given = req.query[name + operator];
    if (given === undefined) return true;
    const day = Math.floor((typeof given === 'string' ? Date.parse(given) : NaN) / DAY_MS);
    if (Number.isNaN(day)) throw new TwilioError(20001, `Invalid ${name}: not a date`);
    if (at === undefined) return false;
    const difference = Math.floor(at / DAY_MS) - day;
    return difference === 0 || operator === (difference < 0 ? '<' : '>');
  });
}

/** One page, newest first. A token names a row, so rows added meanwhile do not shift the pages. */
export function page<Row extends { sid: string }>(
  req: Request,
  key: string,
  oldestFirst: Row[],
  keep: (row: Row) => boolean,
  present: (row: Row) => object,
): object {
  const { Page, PageSize, PageToken } = readParams(req, pagingSchema);
  const size = Math.min(PageSize, MAX_PAGE_SIZE);
  const rows = oldestFirst.toReversed();
  const at = PageToken ? rows.findIndex((row) => row.sid === PageToken.slice(2)) : -1;
  if (PageToken && at < 0) throw new TwilioError(20001, 'Invalid PageToken');
  const backwards = PageToken?.startsWith('PB');
  const candidates = (backwards ? rows.slice(0, at) : rows.slice(at + 1)).filter(keep);
  const shown = backwards ? candidates.slice(-size) : candidates.slice(0, size);
  const [first, last] = [shown[0], shown.at(-1)];

  const uri = (number: number, token?: string): string => {
    const query = new URL(req.originalUrl, 'http://localhost').searchParams;
    query.set('PageSize', String(size));
    query.set('Page', String(number));
    if (token) query.set('PageToken', token);
    else query.delete('PageToken');
    return `${req.baseUrl}${req.path}?${query.toString()}`;
  };
  const more = backwards || candidates.length > size;
  return {
    [key]: shown.map(present),
    page: Page,
    page_size: size,
    start: Page * size,
    end: Page * size + Math.max(0, shown.length - 1),
    uri: uri(Page, PageToken),
    first_page_uri: uri(0),
    previous_page_uri: Page > 0 && first ? uri(Page - 1, `PB${first.sid}`) : null,
    next_page_uri: more && last ? uri(Page + 1, `PA${last.sid}`) : null,
  };
}
