import { formatSigningSecret } from '../../providers/http/signature.js';
import type { Dependencies } from '../dependencies.js';
import type { Secrets } from '../secrets.js';
import { getOrganization } from './organizations.js';

type Deps = Pick<Dependencies, 'db' | 'secrets'>;

/** Derived, so that it is stored nowhere and a call can sign while Postgres is down. */
export function signingSecretOf(secrets: Secrets, organizationId: string, version: number): string {
  const key = secrets.sign(`request signing secret/${organizationId}/${version}`);
  return formatSigningSecret(Buffer.from(key, 'base64url'));
}

export async function readSigningSecret(deps: Deps, organizationId: string): Promise<string> {
  const { signingSecretVersion } = await getOrganization(deps.db, organizationId);
  return signingSecretOf(deps.secrets, organizationId, signingSecretVersion);
}

export async function rotateSigningSecret(deps: Deps, organizationId: string): Promise<string> {
  const { signingSecretVersion } = await deps.db.organization.update({
    where: { id: organizationId },
    data: { signingSecretVersion: { increment: 1 } },
  });
  return signingSecretOf(deps.secrets, organizationId, signingSecretVersion);
}
