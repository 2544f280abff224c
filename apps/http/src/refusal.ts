import { quote } from '@octs/core';
import type { FastifyReply } from 'fastify';

/** Why a request is not served: for a program, and as a page for a person. */
interface Refusal {
  readonly status: number;
  readonly code: string;
  readonly error: string;
  readonly title: string;
  /** HTML that says what to do. */
  readonly advice: string;
}

const STYLE = `:root { color-scheme: light dark; --ground: #fff; --text: #1a1a1a; --line: #767676; --link: #0066a8; --bad: #b83c00; }
@media (prefers-color-scheme: dark) { :root { --ground: #16181d; --text: #ececec; --line: #8a909b; --link: #7db8f7; --bad: #ff9466; } }
body { margin: 0; background: var(--ground); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; }
main { max-width: 34rem; margin: 12vh auto 2rem; padding: 0 1.25rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; line-height: 1.25; }
a { color: var(--link); }
code { font: 0.9em ui-monospace, monospace; }
form { display: flex; flex-wrap: wrap; gap: 0.25rem 0.5rem; }
label { width: 100%; font-weight: 600; }
input, button { padding: 0.5rem 0.9rem; border: 1px solid var(--line); border-radius: 6px; font: inherit; }
input { flex: 1; min-width: 0; background: none; color: inherit; }
button { border-color: var(--link); background: var(--link); color: var(--ground); cursor: pointer; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
#wrong { color: var(--bad); font-weight: 600; }`;

/** The page needs no other request, for that would be refused too. */
export function refuse(reply: FastifyReply, refusal: Refusal): FastifyReply {
  const { status, code, error, title, advice } = refusal;
  reply.code(status);
  if (!reply.request.headers.accept?.includes('text/html')) return reply.send({ error, code });
  return reply.type('text/html; charset=utf-8').send(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · octs-farm</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body><main><h1>${title}</h1>${advice}</main></body>
</html>
`);
}

/** `name` is the Host header without its port. */
export function unknownName(header: string, name: string): Refusal {
  // The flag will be pasted into a shell.
  const flag = `--allow-host ${/^\w[\w.:-]*$/.test(name) ? name : 'NAME'}`;
  return {
    status: 403,
    code: 'forbidden',
    error: `The name ${quote(header)} is not this server's. Add --allow-host NAME.`,
    title: 'This server does not know that name',
    advice: `<p>You reached it as <strong>${escaped(name)}</strong>. Use the address that it printed when it started.</p>
<p>If you run the server and this name is yours, start it again with <code>${flag}</code>.</p>`,
  };
}

export function otherSite(wanted: URL): Refusal {
  return {
    status: 403,
    code: 'forbidden',
    error: 'Requests from other sites are refused. Type or paste the address.',
    title: 'You came from another site',
    advice: `<p>So that no other site can act in your name, this server answers only its own pages and addresses that you type.</p>
<p><a href="${escaped(wanted.pathname + wanted.search)}">Continue to the page</a></p>`,
  };
}

/** Its form asks for the same address again, with a token. */
export function needsToken(wanted: URL, wasWrong: boolean): Refusal {
  const kept = [...wanted.searchParams].map(
    ([name, value]) => `<input type="hidden" name="${escaped(name)}" value="${escaped(value)}">`,
  );
  const wrong = '<p id="wrong" role="alert">That token is wrong. Check it, and try again.</p>';
  return {
    status: 401,
    code: 'unauthorized',
    error: 'This server needs its token. Add ?token=TOKEN to the address.',
    title: 'This server needs its token',
    advice: `<p>Ask whoever started it. The token is the value of <code>OCTS_DASHBOARD_TOKEN</code> or <code>--token</code> there.</p>
${wasWrong ? wrong : ''}
<form action="${escaped(wanted.pathname)}">${kept.join('')}
<label for="token">Token</label>
<input id="token" name="token" type="password" autocomplete="current-password" required autofocus${wasWrong ? ' aria-invalid="true" aria-describedby="wrong"' : ''}>
<button>Sign in</button>
</form>`,
  };
}

export function unknownPage(home: string): Refusal {
  return {
    status: 404,
    code: 'unknown-route',
    error: 'There is no such page.',
    title: 'There is no such page',
    advice: `<p>Check the address, or <a href="${home}">go to the home page</a>.</p>`,
  };
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
