import type { CallAgent } from '../call.js';
import { parsePhoneNumber } from '../phone-number.js';
import { writtenNumbers } from './written-numbers.js';

/** The number that the model asked for in E.164, or null if the agent may not transfer to it. */
export function allowedTransferTarget(
  agent: CallAgent,
  asked: string,
  defaultCountry: string,
): string | null {
  const listed = agent.tool_config.tool_settings.transfer_call?.numbers ?? [];
  const allowed =
    listed.length > 0
      ? listed.map(({ number }) => number)
      : writtenNumbers(agent.prompt, defaultCountry);
  const number = parsePhoneNumber(asked, defaultCountry);
  return number && allowed.includes(number) ? number : null;
}
