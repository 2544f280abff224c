import type { ErrorCode, Wording } from '@octs/core';
import { hidePassword, InputError, OctsError, ServiceError } from '@octs/core';
import type { FastifyError } from 'fastify';

/** A browser has no flags, so these name buttons, or a command for whoever runs the server. */
const WORDING: Wording = {
  option: (name) => name,
  remedies: {
    'not-owner': '',
    'code-not-allowed': 'If you trust it, run octs resume or octs retry with --allow-code.',
    cancelled: 'Retry takes it up again.',
    'folder-unusable': 'octs doctor says more.',
    'redis-unavailable': 'octs doctor says more.',
    'mongodb-unavailable': 'octs doctor says more.',
  },
};
const HTTP_STATUS: Partial<Record<ErrorCode, number>> = {
  'unknown-experiment': 404,
  'unknown-run': 404,
  'not-owner': 409,
  'folder-unusable': 503,
};

/** An error as the answer to a request. */
export function failureOf(error: Error & Partial<FastifyError>): {
  status: number;
  body: { error: string; code: string };
  /** The parameter at fault. */
  option?: string;
} {
  if (error instanceof OctsError) {
    const { code, option } = error;
    const usual = error instanceof InputError ? 400 : error instanceof ServiceError ? 503 : 500;
    const text = hidePassword(error.wordedFor(WORDING));
    return { status: HTTP_STATUS[code] ?? usual, body: { error: text, code }, option };
  }
  const status = error.statusCode ?? 500;
  const allowed = error.validation?.[0].params.allowedValues as string[] | undefined;
  const text = hidePassword(allowed ? `${error.message}: ${allowed.join(', ')}.` : error.message);
  return { status, body: { error: text, code: status < 500 ? 'invalid-input' : 'internal' } };
}
