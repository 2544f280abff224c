import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { needsToken, otherSite, refuse, unknownName } from './refusal.ts';
import { Token } from './token.ts';

export interface Access {
  readonly host: string;
  readonly token?: string;
  /** Further names that browsers may reach it under. */
  readonly names?: readonly string[];
}

const HEADERS = {
  // Bull Board sets styles inline.
  'content-security-policy':
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; base-uri 'self'; form-action 'self'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1)$/i.test(host);
}

/** Refuses other sites' requests, names that are not ours, and callers without the token. */
export function guard(app: FastifyInstance, access: Access): void {
  const token = access.token === undefined ? undefined : new Token(access.token);
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS);
    const { host = '', origin, 'sec-fetch-site': site = 'none' } = request.headers;
    const name = nameIn(host);
    if (!isOurName(name, access)) return refuse(reply, unknownName(host, name));
    const foreign = origin !== undefined && origin.replace(/^https?:\/\//, '') !== host;
    if (foreign || (site !== 'none' && site !== 'same-origin'))
      return refuse(reply, otherSite(wantedBy(request)));
    return token && checkToken(request, reply, token);
  });
}

function nameIn(hostHeader: string): string {
  return hostHeader
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1');
}

/** A page of another site can point its own name at us, but never an address or one of our names. */
function isOurName(name: string, { host, names = [] }: Access): boolean {
  if (isLoopback(name) || [host, ...names].some((own) => own.toLowerCase() === name)) return true;
  return !isLoopback(host) && (isIP(name) !== 0 || name === hostname().toLowerCase());
}

function checkToken(
  request: FastifyRequest,
  reply: FastifyReply,
  token: Token,
): FastifyReply | undefined {
  const signsIn = request.method === 'GET' && token.isInAddress(request);
  if (!signsIn && token.isInHeaders(request)) return undefined;
  const wanted = wantedBy(request);
  const wasGiven = wanted.searchParams.has('token');
  // The token leaves the address, so that it is not shared with a link.
  wanted.searchParams.delete('token');
  if (!signsIn) return refuse(reply, needsToken(wanted, wasGiven));
  reply.header('set-cookie', token.cookieFor(request));
  return reply.redirect(wanted.pathname + wanted.search);
}

/** The page to lead a visitor back to. Its path starts with one slash: two would name another site. */
function wantedBy({ method, url }: FastifyRequest): URL {
  const path = method === 'GET' ? url : '';
  const wanted = new URL(`http://localhost/${path.replace(/^[/\\]+/, '')}`);
  wanted.pathname = wanted.pathname.replace(/^\/+/, '/');
  return wanted;
}
