// Requests, typed by the schemas of the routes.

import type { ROUTES } from '../../api/routes.ts';
import type { Data } from '../../api/schemas/common.ts';
import { type Changes, hrefTo } from '../address.ts';
import { FIELD_LABELS } from '../fields.ts';

type Routes = typeof ROUTES;
export type RouteName = keyof Routes;
export type Input<Name extends RouteName> = Data<NonNullable<Routes[Name]['input']>>;
export type Output<Name extends RouteName> = Data<NonNullable<Routes[Name]['output']>>;

/** What the server refused, in the words of the page. Status 0: it did not answer. */
export class RequestError extends Error {
  constructor(
    message: string,
    readonly status: number,
    /** The parameter at fault. */
    readonly option?: string,
  ) {
    super(message);
  }
}

export function urlOf<Name extends RouteName>(route: Name, input: Input<Name>): string {
  return hrefTo(route.split(' ')[1], input as Changes);
}

/** Throws a `RequestError`, unless the answer is good. */
export async function request(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    throw new RequestError("The dashboard's server did not answer.", 0);
  });
  const { status } = response;
  if (status < 400) return response;
  const { error = `The server answered with status ${status}.` } = await response
    .json()
    .catch(() => ({}));
  const option = response.headers.get('octs-option') ?? undefined;
  const label = option && FIELD_LABELS[option];
  const text: string = label ? error.replace(option, label) : error;
  throw new RequestError(text[0].toUpperCase() + text.slice(1), status, option);
}
