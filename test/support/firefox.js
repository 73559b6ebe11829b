const { execFileSync, spawn } = require('node:child_process');
const { X509Certificate } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const PREFERENCES = {
  // With no names resolved, Firefox's own services stay off the network.
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.aboutwelcome.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'termsofuse.bypassNotification': true,
};

/**
 * Opens `url` in a headless Firefox that trusts any `cert` there. No driver is involved: the page
 * reports by making a request.
 */
function openInFirefox(url, cert) {
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'h2split-firefox-'));
  const preferences = Object.entries(PREFERENCES).map(
    ([name, value]) => `user_pref("${name}", ${value});\n`,
  );
  fs.writeFileSync(path.join(profile, 'user.js'), preferences.join(''));
  if (cert) {
    const { fingerprint256 } = new X509Certificate(cert);
    fs.writeFileSync(
      path.join(profile, 'cert_override.txt'),
      `${new URL(url).host}:\tOID.2.16.840.1.101.3.4.2.1\t${fingerprint256}\t\n`,
    );
  }

  const executable =
    process.env.FIREFOX_PATH ??
    execFileSync('sh', ['-c', 'command -v firefox-esr || command -v firefox'], {
      encoding: 'utf8',
    }).trim();
  const child = spawn(executable, ['--headless', '--no-remote', '--profile', profile, url], {
    stdio: 'ignore',
    detached: true,
    env: { ...process.env, HOME: profile },
  });
  const exited = once(child, 'exit');
  return {
    async close() {
      if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
      await exited;
      fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

module.exports = { openInFirefox };
