import { createHash, timingSafeEqual } from 'node:crypto';
import { unescape as percentDecoded } from 'node:querystring';
import type { FastifyRequest } from 'fastify';

const COOKIE = 'octs-token';
/** Ours under any of its names. Earlier releases use the plain one. */
const COOKIES = new RegExp(`(?:^|; )(?:__Host-)?${COOKIE}(?:-\\w+)?=(\\w+)`, 'g');

/** A server's secret, and the ways in which a request can show that it knows it. */
export class Token {
  /** What the cookie holds in the secret's place. */
  private readonly ticket: string;

  constructor(private readonly secret: string) {
    this.ticket = digest(secret).toString('hex');
  }

  /** It may be pasted as it is, with `+` for itself, or be encoded as in a link or by a form. */
  isInAddress({ url }: FastifyRequest): boolean {
    const given = /[?&]token=([^&]*)/.exec(url)?.[1];
    if (given === undefined) return false;
    const readings = [given, percentDecoded(given), percentDecoded(given.replaceAll('+', ' '))];
    return readings.some((reading) => matches(reading, this.secret));
  }

  isInHeaders({ headers: { authorization = '', cookie = '' } }: FastifyRequest): boolean {
    return (
      matches(authorization, `Bearer ${this.secret}`) ||
      [...cookie.matchAll(COOKIES)].some(([, ticket]) => matches(ticket, this.ticket))
    );
  }

  /**
   * All ports of a host share their cookies, so each secret has a cookie of its own name. A secure
   * one has yet another name, because a browser lets no plain page replace it.
   */
  cookieFor(request: FastifyRequest): string {
    const cookie = `${COOKIE}-${this.ticket.slice(0, 12)}=${this.ticket}; HttpOnly; SameSite=Strict; Path=/`;
    return cameOverTls(request) ? `__Host-${cookie}; Secure` : cookie;
  }
}

/** As the first proxy says. A caller who lies about it changes only its own cookie. */
function cameOverTls({ headers }: FastifyRequest): boolean {
  return (
    /^https\b/i.test(String(headers['x-forwarded-proto'])) ||
    /^[^,]*\bproto="?https\b/i.test(String(headers.forwarded))
  );
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function matches(given: string, wanted: string): boolean {
  return timingSafeEqual(digest(given), digest(wanted));
}
