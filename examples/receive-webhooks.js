// Subscribes to new plans and processed calls, and prints each event once. Ctrl-C unsubscribes.
// Ringback reaches this address only with RINGBACK_ALLOW_PRIVATE_URLS=true.
//   node examples/receive-webhooks.js
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { createClient, unwrap, verifyWebhook } from 'ringback/client';

const { RINGBACK_URL: url = 'http://127.0.0.1:3000', RINGBACK_API_KEY: apiKey } = process.env;
const ringback = createClient({ url, apiKey });

const server = createServer().listen(0, '127.0.0.1');
await once(server, 'listening');
const { id, secret } = await unwrap(
  ringback.POST('/api/webhooks', {
    body: {
      url: `http://127.0.0.1:${server.address().port}`,
      events: ['plan.created', 'call.processed'],
    },
  }),
);

const seen = new Set();
server.on('request', async (request, response) => {
  try {
    const event = verifyWebhook(secret, await text(request), request.headers);
    if (!seen.has(event.id)) console.log(event.type, JSON.stringify(event.data));
    seen.add(event.id);
    response.writeHead(204).end();
  } catch (error) {
    response.writeHead(400).end(error.message);
  }
});
console.log(`Listening at http://127.0.0.1:${server.address().port}`);

await once(process, 'SIGINT');
await unwrap(ringback.DELETE('/api/webhooks/{id}', { params: { path: { id } } }));
server.close().closeAllConnections();
