import type { Http2SecureServer } from 'node:http2';
import { isPath, readCertificate } from '../certificate';
import { CHECK_INTERVAL_MS, versionOf } from '../manifest-source';
import { messages } from '../messages';
import type { Settings } from '../options';

/** Gives each new connection the certificate that is on disk by then. */
export function followCertificate(
  server: Http2SecureServer,
  { cert, key, onWarning }: Settings,
): void {
  const files = [cert, key].filter(isPath);
  const versions = (): string => files.map(versionOf).join();
  let known = versions();
  let checkedAt = -Infinity;

  // Before Node's own listener, which starts the handshake.
  server.prependListener('connection', () => {
    if (Math.abs(Date.now() - checkedAt) < CHECK_INTERVAL_MS) return;
    checkedAt = Date.now();
    const current = versions();
    if (current === known) return;
    known = current;
    try {
      server.setSecureContext(readCertificate(cert, key));
    } catch (error) {
      // Often one of the two files is new, and the other is about to be.
      onWarning(messages.keptCertificate((error as Error).message));
    }
  });
}
