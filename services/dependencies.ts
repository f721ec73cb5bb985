import type { Client } from '@temporalio/client';
import type pg from 'pg';
import type { SystemInfo } from '../domain/system.js';
import type { PdfReader } from '../providers/documents/pdf-reader.js';
import type { GuardedClient } from '../providers/http/guarded-client.js';
import type { TextModel } from '../providers/text-model.js';
import type { TwilioAccount } from '../providers/twilio/account.js';
import type { ArchiveDependencies } from './archive/dependencies.js';
import type { Database } from './database.js';
import type { Logger } from './log.js';
import type { Outbox } from './outbox/outbox.js';
import type { ProviderKeys } from './provider-keys/provider-keys.js';
import type { Capacity } from './recovery/capacity.js';
import type { LastKnown } from './recovery/last-known.js';
import type { Pulse } from './recovery/pulse.js';
import type { SearchDependencies } from './search/dependencies.js';
import type { Secrets } from './secrets.js';
import type { UsageBatch } from './usage/usage-batch.js';

/** All that use cases may need. Each names its part with `Pick`, and `cli/` supplies the whole. */
export interface Dependencies extends ArchiveDependencies, SearchDependencies {
  db: Database;
  pool: pg.Pool;
  log: Logger;
  secrets: Secrets;
  outbox: Outbox;
  /** For commands that need an answer. All else reaches Temporal through the outbox. */
  temporal: Client;
  lastKnown: LastKnown;
  pulse: Pulse;
  capacity: Capacity;
  /** For every URL that a tenant supplies. */
  http: GuardedClient;
  pdfReader: PdfReader;
  textModel: TextModel;
  largeTextModel: TextModel;
  providerKeys: ProviderKeys;
  usageBatch: UsageBatch;
  /** The Twilio account of organizations that bring none. */
  platformTwilio: TwilioAccount;
  /** Only a super-admin may register a number that is not in the organization's own account. */
  numbersAreAssigned: boolean;
  /** With no slash at its end. */
  publicUrl: string;
  system: SystemInfo;
}
