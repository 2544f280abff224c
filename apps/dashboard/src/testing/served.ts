import { request } from 'node:http';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, onTestFinished } from 'vitest';
import { cell, farmWith } from '../../../../packages/results/src/testing/hand-made.ts';
import { serveDashboard } from '../serve.ts';

export const ajv = new Ajv2020({ allErrors: true, formats: { binary: true } });

/**
 * Serves a farm on loopback for the calling test. `ask` gives any answer as it is. `api` also
 * checks a JSON answer against the schema that the server publishes for it.
 */
export async function served(farm, options) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const dashboard = await serveDashboard(farm, { host: '127.0.0.1', port: 0, warn, ...options });
  onTestFinished(() => dashboard.close());
  const { port } = new URL(dashboard.url);
  const ask = (path, more) => send(port, path, more);
  let description: object | undefined;

  async function api(route, body) {
    description ??= (await ask('/api/openapi.json')).json;
    const path = `/api/${route}`;
    const answer = await ask(path, { body });
    const { responses } = description.paths[path.split('?')[0]][body ? 'post' : 'get'];
    const { schema } = (responses[answer.status] ?? responses.default).content['application/json'];
    ajv.validate(closed(schema), answer.json);
    expect(ajv.errors ?? [], `${path} gave ${answer.text.slice(0, 300)}`).toEqual([]);
    return answer;
  }

  async function ok(route, body) {
    const { status, json, text } = await api(route, body);
    expect(status, text).toBe(200);
    return json;
  }

  return { port, warnings, ask, api, ok };
}

/** The schema with no room for a key that it does not declare. */
function closed(schema) {
  const close = (_, part) =>
    part?.type === 'object' ? { additionalProperties: false, ...part } : part;
  return JSON.parse(JSON.stringify(schema), close);
}

/** `fetch` would not send a Host of our choosing. */
function send(port, path, { body, headers } = {}) {
  const post = body && { method: 'POST', headers: { 'content-type': 'application/json' } };
  const options = { host: '127.0.0.1', port, path, agent: false, ...post };
  return new Promise((resolve, reject) => {
    request({ ...options, headers: { ...post?.headers, ...headers } }, async (answer) => {
      const bytes = Buffer.concat(await answer.toArray());
      const text = bytes.toString();
      const json = answer.headers['content-type']?.includes('/json') && JSON.parse(text);
      resolve({ status: answer.statusCode, headers: answer.headers, bytes, text, json });
    })
      .on('error', reject)
      .end(typeof body === 'object' ? JSON.stringify(body) : body);
  });
}

export const range = (length) => Array.from({ length }, (_, i) => i + 1);

export const handMade = async () =>
  served(await farmWith([cell('rls', 'gain', [1, 3]), cell('sa', 'gain', [{ 1: 2, 40: 6 }, 8])]));
