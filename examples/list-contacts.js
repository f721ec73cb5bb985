// Prints every contact, however many pages that takes.
//   node examples/list-contacts.js
import { createClient, paginate } from 'ringback/client';

const { RINGBACK_URL: url = 'http://127.0.0.1:3000', RINGBACK_API_KEY: apiKey } = process.env;
const ringback = createClient({ url, apiKey });

const page = (cursor) => ringback.GET('/api/contacts', { params: { query: { cursor } } });
for await (const contact of paginate(page)) {
  const numbers = contact.phones.map((phone) => phone.phone_number);
  console.log(contact.id, contact.first_name ?? '(no name)', ...numbers);
}
