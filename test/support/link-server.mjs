// Stands for OpenEndpoints, and shares no code with Keyloft. It reads security.xml only when it is told to.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const [file, port] = process.argv.slice(2);
let secrets = [];

const hashOf = (text, secret) => createHash('sha256').update(`${text}live${secret}`).digest('hex');

createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
  const text = `${pathname.split('/').at(-1)}${searchParams.get('id')}`;
  if (pathname === '/reload') {
    secrets = [...readFileSync(file, 'utf8').matchAll(/<secret-key>(.*?)<\/secret-key>/g)].map(
      ([, secret]) => secret,
    );
    response.end();
  } else if (pathname.startsWith('/sign/')) response.end(hashOf(text, secrets[0]));
  else {
    const known = secrets.some((secret) => hashOf(text, secret) === searchParams.get('hash')?.toLowerCase());
    response.writeHead(known ? 200 : 403).end();
  }
}).listen(Number(port), '127.0.0.1', () => process.stdout.write('listening\n'));
