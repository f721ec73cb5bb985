export const CONTROL_PATH = '/_sandbox/twilio';
