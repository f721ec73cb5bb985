import type { Organization } from '../../prisma/generated/client.js';
import type { NumberRoute } from '../calls/inbound.js';
import { isDatabaseOutage } from '../database-outage.js';
import type { Database } from '../database.js';

/** As long as a caller is kept waiting for Postgres. */
const PATIENCE_MS = 2500;
/** After one time-out, the same call's next steps do not each wait again. */
const STAY_AWAY_MS = 3000;

const TOO_SLOW = Symbol('too slow');

/** Every number's organization and agent as last read, to answer calls while Postgres is away. */
export class LastKnown {
  private routes = new Map<string, NumberRoute>();
  private organizations = new Map<string, Organization>();
  private fingerprint = '';
  private awayUntilMs = 0;

  constructor(private readonly db: Database) {}

  route(phoneNumber: string): NumberRoute | undefined {
    return this.routes.get(phoneNumber);
  }

  organization(id: string): Organization | undefined {
    return this.organizations.get(id);
  }

  remember(route: NumberRoute): void {
    this.routes.set(route.phoneNumber, route);
    this.organizations.set(route.organization.id, route.organization);
  }

  /** Reads the numbers again if anything about them has changed. */
  async refresh(): Promise<void> {
    const [row] = await this.db.$queryRaw<{ fingerprint: string }[]>`
      SELECT concat(count(*), ' ', count(a.id), ' ',
        sum(extract(epoch FROM n.updated_at) + extract(epoch FROM o.updated_at)),
        ' ', sum(extract(epoch FROM a.updated_at))) AS fingerprint
      FROM phone_numbers n
      JOIN organizations o ON o.id = n.organization_id
      LEFT JOIN agents a ON a.id = n.agent_id`;
    if (!row || row.fingerprint === this.fingerprint) return;
    const routes = await this.db.phoneNumber.findMany({
      select: { phoneNumber: true, organization: true, agent: true },
    });
    this.routes = new Map();
    this.organizations = new Map();
    for (const route of routes) this.remember(route);
    this.fingerprint = row.fingerprint;
  }

  /**
   * What `ask` gets from Postgres; or, if that is away or too slow, what `makeDo` gives. Where that
   * is undefined too, Postgres's own answer or failure stands.
   */
  async orElse<T>(ask: () => Promise<T>, makeDo: () => T | undefined): Promise<T> {
    if (performance.now() < this.awayUntilMs) return makeDo() ?? ask();
    const asking = ask();
    let timer: NodeJS.Timeout | undefined;
    const tooSlow = new Promise<typeof TOO_SLOW>((resolve) => {
      timer = setTimeout(resolve, PATIENCE_MS, TOO_SLOW);
    });
    try {
      const answer = await Promise.race([asking, tooSlow]);
      if (answer !== TOO_SLOW) return answer;
      this.awayUntilMs = performance.now() + STAY_AWAY_MS;
    } catch (error) {
      if (!isDatabaseOutage(error)) throw error;
    } finally {
      clearTimeout(timer);
    }
    return makeDo() ?? asking;
  }
}
