import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import express, { Router, type Request, type RequestHandler } from 'express';
import { contentSecurityPolicy } from 'helmet';
import { Refusal } from '../domain/errors.js';

const NOT_A_PAGE = /^\/+(api|v1|twilio|mcp|assets|docs|healthz|readyz|metrics)(\/|$)|\./i;
const TEXT_ASSET = /^\/\w[\w.-]*\.(js|css|svg|json)$/;
const FOR_EVER = 'public, max-age=31536000, immutable';

const COMPRESSORS = {
  // The highest quality takes ten times as long, and the first visitor waits for it.
  br: (bytes: Buffer) =>
    promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 7 } }),
  gzip: (bytes: Buffer) => promisify(gzip)(bytes, { level: 9 }),
};

const policy = contentSecurityPolicy({
  useDefaults: false,
  directives: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    imgSrc: ["'self'", 'data:'],
    fontSrc: ["'self'"],
    mediaSrc: ["'self'", 'blob:'],
    connectSrc: ["'self'", ({ headers }) => ownSockets(headers.host)],
    manifestSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'self'"],
    frameAncestors: ["'none'"],
  },
});

/** Serves the built console from `folder`. It goes after every other router. */
export function createConsoleRouter(folder: string): Router {
  const assets = join(folder, 'assets');
  return Router()
    .use(policy, (_request, response, next) => {
      response.set('Permissions-Policy', 'microphone=(self), camera=(), geolocation=()');
      next();
    })
    .use('/assets', serveCompressed(assets), serveFiles(assets, FOR_EVER))
    .use(serveFiles(folder, 'no-cache'), servePage(folder));
}

/** Older Safari does not count a page's own WebSockets as `'self'`. */
function ownSockets(host = ''): string {
  return /^[a-z\d.-]+(:\d+)?$/i.test(host) ? `ws://${host} wss://${host}` : '';
}

function isRead({ method }: Request): boolean {
  return method === 'GET' || method === 'HEAD';
}

function serveFiles(folder: string, caching: string): RequestHandler {
  return express.static(folder, {
    index: false,
    redirect: false,
    setHeaders: (response) => response.setHeader('Cache-Control', caching),
  });
}

/** An asset's name holds the hash of its content, so each is compressed once. */
function serveCompressed(folder: string): RequestHandler {
  const kept = new Map<string, Promise<Buffer>>();
  return async (request, response, next) => {
    if (!isRead(request) || !TEXT_ASSET.test(request.path)) return next();
    response.vary('Accept-Encoding');
    const encoding = (['br', 'gzip'] as const).find((name) => request.acceptsEncodings(name));
    if (!encoding) return next();

    const key = encoding + request.path;
    const compressing =
      kept.get(key) ?? readFile(join(folder, request.path)).then(COMPRESSORS[encoding]);
    kept.set(key, compressing);
    const body = await compressing.catch(() => void kept.delete(key));
    if (!body) return next();
    response.set({ 'Content-Encoding': encoding, 'Cache-Control': FOR_EVER });
    response.type(extname(request.path)).send(body);
  };
}

function servePage(folder: string): RequestHandler {
  return async (request, response, next) => {
    if (!isRead(request) || NOT_A_PAGE.test(request.path) || !request.accepts('html')) {
      return next();
    }
    const page = await readFile(join(folder, 'index.html')).catch(() => {
      throw new Refusal('not_found', 'not_found', 'The console is not built: run `npm run build`');
    });
    response.set('Cache-Control', 'no-cache').type('html').send(page);
  };
}
