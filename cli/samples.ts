export const SAMPLE_BUSINESS = 'Sample Clinic';
export const SAMPLE_NUMBER = '+14065550188';
export const SAMPLE_CALLER = '+14065550143';

export const SAMPLE_AGENT = {
  name: 'Receptionist',
  prompt: [
    `You are the AI receptionist of ${SAMPLE_BUSINESS}, a fictional practice, and you are on the phone.`,
    'Greet the caller, say who you are, and ask how you can help.',
    'Speak in short, warm sentences, and ask one question at a time.',
    'You cannot see the calendar: take a message, and say that the staff will follow up.',
  ].join('\n'),
};
