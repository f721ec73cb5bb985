import { Refusal } from '../../domain/errors.js';
import type { Principal } from '../../domain/permissions.js';
import { TwilioClient } from '../../providers/twilio/client.js';
import type { Dependencies } from '../dependencies.js';
import { getOrganization } from '../organizations/organizations.js';
import { twilioAccountOf, type TwilioDeps } from '../organizations/twilio-account.js';
import { getPhoneNumber, readNumber } from './phone-numbers.js';

/**
 * Whoever registers a number gets its calls and may send from it. Where organizations do not trust
 * each other, a number is therefore assigned by a super-admin, or shown to be in their own account.
 */
export async function requireEntitlement(
  deps: TwilioDeps & Pick<Dependencies, 'numbersAreAssigned'>,
  { organizationId, isSuperAdmin }: Principal,
  typed: string | undefined,
  replacedId?: string,
): Promise<void> {
  if (!deps.numbersAreAssigned || isSuperAdmin || typed === undefined) return;
  const phoneNumber = await readNumber(deps.db, organizationId, typed);
  const replaced = replacedId ? await getPhoneNumber(deps.db, organizationId, replacedId) : null;
  if (replaced?.phoneNumber === phoneNumber) return;

  const organization = await getOrganization(deps.db, organizationId);
  const account = twilioAccountOf(deps, organization);
  const isOwn = account.accountSid !== deps.platformTwilio.accountSid;
  if (isOwn && (await new TwilioClient(account).findNumber(phoneNumber))) return;
  throw new Refusal(
    'forbidden',
    'number_not_assigned',
    `Ask a super-admin to assign ${phoneNumber} to this organization, or store the Twilio account that holds it with PUT /api/organization/twilio`,
  );
}
