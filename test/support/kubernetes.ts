import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { freePort, launch, ROOT, scratchFolder } from './processes.js';

const flags = (values) => Object.entries(values).map(([name, value]) => `--${name}=${value}`);

async function outputOf({ ended }) {
  const { status, stdout, stderr } = await ended;
  if (status !== 0) throw new Error(stderr);
  return stdout.trim();
}

/** A Kubernetes API server and its etcd, on loopback and for one test. It has no nodes, so no pod ever runs. */
export async function clusterForTest() {
  const bin = await outputOf(launch(join(ROOT, 'scripts/install-kubernetes.sh'), [], { env: process.env }));
  const folder = scratchFolder();
  const write = (name, text) => {
    writeFileSync(join(folder, name), text, { mode: 0o600 });
    return join(folder, name);
  };
  const daemon = (name, values) => {
    const program = launch(join(bin, name), flags(values));
    // A graceful stop can take a minute, and there is nothing to save.
    const kill = async () => void (await program.stop('SIGKILL'));
    onTestFinished(kill);
    return { ...program, kill };
  };

  const [store, peer] = [`http://127.0.0.1:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
  const etcd = daemon('etcd', {
    'data-dir': join(folder, 'etcd'),
    'listen-client-urls': store,
    'advertise-client-urls': store,
    'listen-peer-urls': peer,
    'initial-advertise-peer-urls': peer,
    'initial-cluster': `default=${peer}`,
  });

  const port = await freePort();
  const issuer = `https://127.0.0.1:${port}`;
  const adminToken = randomBytes(16).toString('hex');
  const certificates = join(folder, 'apiserver.crt');
  const access = flags({
    kubeconfig: write('kubeconfig', ''),
    server: issuer,
    token: adminToken,
    'certificate-authority': certificates,
  });
  const kubectl = (...args) =>
    outputOf(launch(join(bin, 'kubectl'), [...access, ...args], { env: { HOME: folder } }));

  const keys = [];
  let server;
  /** As an operator does it: the server starts again, signs with a new key, and still publishes the earlier ones. */
  async function addSigningKey() {
    await server?.kill();
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    keys.push(privateKey.export({ type: 'pkcs1', format: 'pem' }));
    server = daemon('kube-apiserver', {
      'etcd-servers': store,
      'bind-address': '127.0.0.1',
      'advertise-address': '127.0.0.1',
      'secure-port': port,
      'endpoint-reconciler-type': 'none',
      'service-cluster-ip-range': '127.1.0.0/24',
      'cert-dir': folder,
      'token-auth-file': write('users.csv', `${adminToken},admin,admin,system:masters\n`),
      'authorization-mode': 'RBAC',
      'service-account-issuer': issuer,
      'service-account-jwks-uri': `${issuer}/openid/v1/jwks`,
      'service-account-key-file': write('published.pem', keys.join('')),
      'service-account-signing-key-file': write('signing.pem', keys.at(-1)),
    });
    const deadline = Date.now() + 120_000;
    while ((await kubectl('get', '--raw=/readyz', '--request-timeout=5s').catch(() => '')) !== 'ok') {
      const ended = [etcd, server].find(({ child }) => child.exitCode !== null);
      if (ended || Date.now() > deadline)
        throw new Error(`The cluster did not start: ${(ended ?? server).output.stderr.slice(-2000)}`);
      await sleep(500);
    }
  }
  await addSigningKey();

  // The server made its own CA, and wrote it after its certificate.
  const chain = readFileSync(certificates, 'utf8');
  const ca = chain.slice(chain.lastIndexOf('-----BEGIN CERTIFICATE-----'));
  return { issuer, ca, kubectl, addSigningKey, write };
}
