import type { OutreachFacts } from './outreach-facts.js';
import { ALLOW, type Verdict } from './verdict.js';

export function judgeOptOut({ optOut, channel, consent }: OutreachFacts): Verdict {
  if (!optOut) return ALLOW;
  if (channel === 'sms') {
    if (optOut.textsAllowedAt && optOut.textsAllowedAt >= optOut.at) return ALLOW;
    return block('The contact has opted out. Texts are allowed again only if they text START.');
  }
  if (consent && consent.level !== 'revoked' && consent.at > optOut.at) return ALLOW;
  return block('The contact has opted out. A call needs voice consent recorded after that.');
}

function block(reason: string): Verdict {
  return { kind: 'block', guard: 'opt_out', reason };
}
