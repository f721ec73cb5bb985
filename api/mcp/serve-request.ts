import { isIPv6 } from 'node:net';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import type { Request, Response } from 'express';
import { RestClient } from '../client/rest-client.js';
import { createMcpServer } from './server.js';

/** There are no sessions, so any API process can take any message. */
export async function serveMcpRequest(
  request: Request,
  response: Response,
  { message, version }: { message: unknown; version: string },
): Promise<void> {
  // The socket's own end, which a client cannot choose as it can the Host header.
  const { localAddress = '', localPort } = request.socket;
  const url = `http://${isIPv6(localAddress) ? `[${localAddress}]` : localAddress}:${localPort}`;
  const apiKey = request.headers.authorization?.trim().replace(/^Bearer +/i, '') ?? '';
  const server = createMcpServer({ version, api: new RestClient({ url, apiKey }) });
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  response.once('close', () => void server.close());
  await server.connect(transport);
  await transport.handleRequest(request, response, message);
}
