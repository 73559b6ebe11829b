const { execFileSync } = require('node:child_process');
const { X509Certificate, createHash } = require('node:crypto');
const { chromium } = require('playwright-core');

/** Chromium, kept on loopback. It trusts `cert`, a PEM certificate, if one is given. */
function launchChromium({ cert, args = [] } = {}) {
  return chromium.launch({
    executablePath:
      process.env.CHROMIUM_PATH ??
      execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--host-resolver-rules=MAP * ~NOTFOUND,EXCLUDE 127.0.0.1',
      // The broader ways to ignore a certificate turn the cache off, so hinted files load twice.
      ...(cert ? [`--ignore-certificate-errors-spki-list=${publicKeyHash(cert)}`] : []),
      ...args,
    ],
  });
}

function publicKeyHash(cert) {
  const key = new X509Certificate(cert).publicKey.export({ type: 'spki', format: 'der' });
  return createHash('sha256').update(key).digest('base64');
}

module.exports = { launchChromium };
