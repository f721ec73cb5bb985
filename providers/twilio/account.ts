export interface TwilioAccount {
  accountSid: string;
  authToken: string;
  baseUrl: string;
}

export const TWILIO_API_URL = 'https://api.twilio.com';
