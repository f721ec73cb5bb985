import type { Dependencies } from '../dependencies.js';
import { snapshotSettings } from './call-row.js';
import {
  inboundCallId,
  registerInboundCall,
  type InboundCall,
  type NumberRoute,
} from './inbound.js';
import { answerInstructions, firstInstructions } from './instructions.js';
import { Journal } from './journal.js';

/** The TwiML for a call that has come in. While Postgres is away, the call is stored later. */
export function answerCall(
  deps: Dependencies,
  route: NumberRoute,
  inbound: InboundCall,
): Promise<string> {
  const { organization, agent, phoneNumber: to } = route;
  const register = async (): Promise<string> => {
    const call = await registerInboundCall(deps, route, inbound, null);
    return answerInstructions(deps, call, organization.recordingNotice);
  };

  return deps.lastKnown.orElse(register, () => {
    const ref = {
      organizationId: organization.id,
      callId: inboundCallId(organization.id, inbound.callSid),
    };
    void new Journal(deps.log.child({ callId: ref.callId })).add('a call', register);
    const settings = snapshotSettings(organization, agent);
    const line = { from: inbound.from, to, isInbound: true, isRecorded: settings.record };
    return firstInstructions(deps, ref, settings, line, organization.recordingNotice);
  });
}
