import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from 'vitest';
import { certificate } from './support/certificate.ts';
import { small, startWorker } from './support/farm.ts';
import { octs, succeed, until, words } from './support/octs.ts';
import { ownServers } from './support/servers.ts';

const password = 'p@ss/w0rd:#secret';

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

test('passwords and TLS work on both servers, and no password is shown', async (context) => {
  const { key, cert, both } = certificate();
  const port = await freePort();
  const servers = await ownServers(context, {
    password,
    redisArguments: [
      ...words(`--tls-auth-clients no --tls-port ${port}`),
      ...['--tls-cert-file', cert, '--tls-key-file', key],
    ],
    mongoArguments: [
      ...words('--tlsMode preferTLS --tlsAllowConnectionsWithoutCertificates'),
      ...['--tlsCertificateKeyFile', both, '--tlsCAFile', cert],
    ],
  });
  const addresses = {
    OCTS_REDIS_URL: servers.redisUrl.replace('redis:', 'rediss:').replace(/\d+$/, port),
    OCTS_MONGODB_URI: `${servers.mongoUri}&tls=true`,
  };
  const env = { ...addresses, NODE_EXTRA_CA_CERTS: cert };
  const worker = await startWorker(env);
  const results = [];
  for (const args of [
    ['run', ...small('safe', '1-3')],
    ['status'],
    ['export', 'safe'],
    ['doctor'],
  ]) {
    results.push(await succeed(args, { env }));
  }

  const untrusted = await octs(['doctor'], { env: addresses });
  expect(untrusted.stdout).toMatch(/Redis.*self.signed[\s\S]*MongoDB.*self.signed/);
  const wrong = Object.entries(env).map(([name, value]) => [name, value.replace('w0rd', 'w0rd2')]);
  const refused = await octs(['doctor'], { env: Object.fromEntries(wrong) });
  expect(refused.stdout).toMatch(/problem +Redis[\s\S]*problem +MongoDB/);

  await servers.redis.kill();
  await until(() => worker.output.stderr.includes('cannot use Redis'));
  expect(JSON.stringify([...results, untrusted, refused, worker.output])).not.toContain('w0rd');
});
