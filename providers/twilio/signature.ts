import twilio from 'twilio';

export function isSignedWebhook(
  authToken: string,
  signature: string | undefined,
  url: string,
  fields: Record<string, unknown>,
): boolean {
  return signature !== undefined && twilio.validateRequest(authToken, signature, url, fields);
}

/** Twilio signs a stream's address with or without a slash at its end. */
export function isSignedUpgrade(
  authToken: string,
  signature: string | undefined,
  url: string,
): boolean {
  return [url, `${url}/`].some((signed) => isSignedWebhook(authToken, signature, signed, {}));
}
