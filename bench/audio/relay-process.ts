// The two relays that the gateway is measured against: `bare MODEL_URL` or `sdk MODEL_URL FOLDER`.
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { WebSocket, WebSocketServer } from 'ws';

const [kind, modelBase = '', sdkFolder = ''] = process.argv.slice(2);
const modelUrl = `${modelBase.replace('http', 'ws')}/v1/realtime`;

/** Parses and rewrites each frame, and does nothing else: no marks, no turns, no saving. */
function relayBare(phone: WebSocket): void {
  const model = new WebSocket(modelUrl, { perMessageDeflate: false });
  let streamSid = '';
  model.on('open', () => model.send(JSON.stringify({ type: 'session.update', session: {} })));
  phone.on('message', (data: Buffer) => {
    const frame = JSON.parse(data.toString()) as { streamSid: string; media?: { payload: string } };
    streamSid = frame.streamSid;
    if (!frame.media) return;
    model.send(JSON.stringify({ type: 'input_audio_buffer.append', audio: frame.media.payload }));
  });
  model.on('message', (data: Buffer) => {
    const event = JSON.parse(data.toString()) as { type: string; delta: string };
    if (event.type !== 'response.output_audio.delta') return;
    phone.send(JSON.stringify({ event: 'media', streamSid, media: { payload: event.delta } }));
  });
  phone.on('close', () => model.close());
}

interface Session {
  connect(options: object): Promise<void>;
  on(event: 'error', listener: () => void): void;
}
type Class<Instance = object> = new (...options: object[]) => Instance;

function sdkRelay(): (phone: WebSocket) => void {
  const load = createRequire(join(sdkFolder, 'package.json'));
  const { RealtimeAgent, RealtimeSession } = load('@openai/agents/realtime') as {
    RealtimeAgent: Class;
    RealtimeSession: Class<Session>;
  };
  const { TwilioRealtimeTransportLayer } = load('@openai/agents-extensions') as {
    TwilioRealtimeTransportLayer: Class;
  };
  return (twilioWebSocket) => {
    const transport = new TwilioRealtimeTransportLayer({ twilioWebSocket });
    const agent = new RealtimeAgent({ name: 'Agent', instructions: 'Answer the phone.' });
    const session = new RealtimeSession(agent, { transport, tracingDisabled: true });
    session.on('error', () => undefined);
    void session.connect({ apiKey: 'none', url: modelUrl });
  };
}

const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
server.on('connection', kind === 'sdk' ? sdkRelay() : relayBare);
server.on('listening', () => process.send?.((server.address() as AddressInfo).port));
process.on('disconnect', () => process.exit());
