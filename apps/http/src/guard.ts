import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { quote } from '@octs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

export interface Access {
  readonly host: string;
  readonly token?: string;
  /** Further names that browsers may reach it under. */
  readonly names?: readonly string[];
}

const COOKIE = 'octs-token';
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
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS);
    const { host = '', origin, 'sec-fetch-site': site = 'none' } = request.headers;
    if (!isOurName(host, access)) {
      return reply.code(403).send({
        error: `The name ${quote(host)} is not this server's. Add --allow-host NAME.`,
        code: 'forbidden',
      });
    }
    const foreign = origin !== undefined && origin.replace(/^https?:\/\//, '') !== host;
    if (foreign || (site !== 'none' && site !== 'same-origin')) {
      return reply.code(403).send({
        error: 'Requests from other sites are refused. Type or paste the address.',
        code: 'forbidden',
      });
    }
    return access.token === undefined ? undefined : checkToken(request, reply, access.token);
  });
}

/** A page of another site can point its own name at us, but never an address or one of our names. */
function isOurName(header: string, { host, names = [] }: Access): boolean {
  const name = header
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1');
  if (isLoopback(name) || [host, ...names].some((own) => own.toLowerCase() === name)) return true;
  return !isLoopback(host) && (isIP(name) !== 0 || name === hostname().toLowerCase());
}

function checkToken(
  request: FastifyRequest,
  reply: FastifyReply,
  token: string,
): FastifyReply | undefined {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const matches = (given: string | undefined | null, wanted: string): boolean =>
    typeof given === 'string' && timingSafeEqual(digest(given), digest(wanted));
  const ticket = digest(token).toString('hex');
  const { authorization, cookie = '' } = request.headers;

  const url = new URL(request.url.replace(/^[/\\]+/, '/'), 'http://localhost');
  if (request.method === 'GET' && matches(url.searchParams.get('token'), token)) {
    // The token leaves the address, so that it is not shared with a link.
    url.searchParams.delete('token');
    reply.header('set-cookie', `${COOKIE}=${ticket}; HttpOnly; SameSite=Strict; Path=/`);
    return reply.redirect(url.pathname.replace(/^\/+/, '/') + url.search);
  }
  const kept = new RegExp(`(?:^|; )${COOKIE}=(\\w+)`).exec(cookie)?.[1];
  if (matches(kept, ticket) || matches(authorization, `Bearer ${token}`)) return undefined;
  return reply.code(401).send({
    error: 'This server needs its token. Add ?token=TOKEN to the address.',
    code: 'unauthorized',
  });
}
