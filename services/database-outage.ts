// Prisma's codes for an unreachable, slow, closed or full server, then the network's.
const OUTAGE_CODE = /^(P100[1278]|P1017|P2024|P2028|P2037|ECONN\w+|ETIMEDOUT|EPIPE|E\w+UNREACH)$/;
// SQLSTATE: a broken connection, too many connections, or a server that is stopping or starting.
const OUTAGE_STATE = /^(08...|53300|57P0[123])$/;
// The pg driver gives these no code.
const OUTAGE_MESSAGE =
  /^(Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection error)/;

/** Whether Postgres is away, as opposed to refusing a query. */
export function isDatabaseOutage(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { code, originalCode, message, cause, meta, driverAdapterError } = error as Record<
    string,
    unknown
  >;
  return (
    matches(OUTAGE_CODE, code) ||
    matches(OUTAGE_STATE, originalCode ?? code) ||
    matches(OUTAGE_MESSAGE, message) ||
    isDatabaseOutage(driverAdapterError ?? meta ?? cause)
  );
}

function matches(pattern: RegExp, value: unknown): boolean {
  return typeof value === 'string' && pattern.test(value);
}
