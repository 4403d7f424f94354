// Stands before a Temporal server as Temporal Cloud does: TLS, a certificate or a key, and no operator's calls.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createSecureServer } from 'node:http2';
import { join } from 'node:path';
import { closeLater } from '../support/cleanup.js';
import { scratchFolder } from '../support/scratch-folder.js';

export async function makeCertificates() {
  const folder = await scratchFolder();
  const make = (name: string, ...more: string[]) => {
    const [crt, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
    const args = 'req -x509 -days 2 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256'.split(' ');
    execFileSync(
      'openssl',
      [...args, '-subj', `/CN=${name}`, '-out', crt, '-keyout', key, ...more],
      {
        stdio: 'pipe',
      },
    );
    return { crt, key };
  };
  const authority = make('authority');
  const leaf = ['-CA', authority.crt, '-CAkey', authority.key];
  leaf.push('-addext', 'basicConstraints=CA:FALSE', '-addext', 'subjectAltName=DNS:localhost');
  return { authority, server: make('server', ...leaf), client: make('client', ...leaf) };
}

/** With no `apiKey` it wants a client certificate. Gives its address. */
export async function guard(address: string, { authority, server: own }, apiKey?: string) {
  const upstream = connect(`http://${address}`).on('error', () => {});
  const server = createSecureServer({
    cert: readFileSync(own.crt),
    key: readFileSync(own.key),
    ca: readFileSync(authority.crt),
    requestCert: !apiKey,
  });
  server.on('stream', (stream, headers) => {
    stream.on('error', () => {});
    const refuse = (status: number, message: string) =>
      stream.respond(
        { 'content-type': 'application/grpc', 'grpc-status': status, 'grpc-message': message },
        { endStream: true },
      );
    if (apiKey && headers.authorization !== `Bearer ${apiKey}`) return refuse(16, 'Unknown key');
    if (headers[':path'].includes('OperatorService')) return refuse(7, 'Request unauthorized');

    const call = upstream
      .request({ ...headers, ':scheme': 'http' })
      .on('error', () => stream.close());
    let trailers = {};
    stream.on('close', () => call.close()).pipe(call);
    call.on('trailers', (given) => (trailers = given));
    call.on('response', (answer) => {
      if (stream.destroyed || stream.closed) return;
      if ('grpc-status' in answer) return stream.respond(answer, { endStream: true });
      stream.respond(answer, { waitForTrailers: true });
      call.pipe(stream.on('wantTrailers', () => stream.sendTrailers(trailers)));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closeLater(() => {
    upstream.destroy();
    server.close();
  });
  return `localhost:${(server.address() as any).port}`;
}
