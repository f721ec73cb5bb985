import type { Request } from 'express';
import { z } from 'zod';
import type { CallRef } from '../../domain/call.js';
import { notFound } from '../../domain/errors.js';
import type { Dependencies } from '../../services/dependencies.js';
import { findTwilioAccount } from '../../services/organizations/twilio-account.js';
import { readSigned } from './signed-request.js';

export const CALL_CALLBACK_PATH = '/twilio/calls/:organizationId/:callId';

const callRefSchema = z.object({ organizationId: z.uuid(), callId: z.uuid() });

/** A request to an address that we handed out for one call. */
export async function readCallCallback<T>(
  deps: Dependencies,
  request: Request,
  schema: z.ZodType<T>,
): Promise<{ call: CallRef; fields: T }> {
  const call = callRefSchema.safeParse(request.params).data;
  const account = call && (await findTwilioAccount(deps, call.organizationId));
  const fields = readSigned(deps, request, account ?? deps.platformTwilio, schema);
  if (!call || !account) throw notFound('call');
  return { call, fields };
}
