export const messages = {
  unknownCommand: (name: string, known: string[]) =>
    `There is no command "${name}". The commands are ${known.join(', ')}.`,
  unknownFlag: (command: string, flag: string, known: string[]) =>
    `h2split ${command} has no flag ${flag}. Its flags are ${known.map((name) => `--${name}`).join(', ')}.`,
  needsValue: (flag: string, placeholder: string) =>
    `${flag} needs a value: ${flag} ${placeholder}.`,
  takesNoValue: (flag: string) => `${flag} takes no value.`,
  repeatedFlag: (flag: string) => `${flag} is given twice, but takes one value. Drop one.`,
  needsOperand: (command: string, operand: string, example: string) =>
    `h2split ${command} takes one ${operand}, as in: h2split ${command} ${example}`,
  conflict: (flag: string, other: string) =>
    `--${flag} has no effect with --${other}. Drop one of them.`,
  invalidHeader: (text: string) =>
    `--header takes a name and a value, as in --header "X-Frame-Options: DENY", not ${JSON.stringify(text)}.`,
  headerInOwnBlock:
    'With --include the server block is yours, so write add_header lines there in place of --header.',
  invalidPort: (port: string) => `--port must be a number from 0 to 65535, not "${port}".`,
  cannotListen: (host: string, port: number, { code, message }: NodeJS.ErrnoException) => {
    if (code === 'EADDRINUSE') {
      return `Port ${port} on ${host} is already in use. Stop what is listening there, or choose another with --port.`;
    }
    if (code === 'EACCES')
      return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
    if (code === 'EADDRNOTAVAIL' || code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
      return `"${host}" is not an address of this machine. Give one with --host, or 0.0.0.0 for all of them.`;
    }
    return `Cannot listen on ${host}, port ${port}: ${message}.`;
  },
  serving: (dir: string, origin: string) => `Serving ${dir} at ${origin}`,
  developmentCertificate:
    'This uses a self-signed certificate for localhost, which browsers warn about. Give --cert and --key for production.',
  noPlaceForCertificate:
    'There is nowhere to keep a development certificate. Give --cert and --key, or set XDG_CACHE_HOME to a folder that can be written.',
  certificateAbsent: (path: string) =>
    `${path} is not on this machine. The server will not start without it.`,
  invalidChoice: (flag: string, value: string, known: string[]) =>
    `--${flag} must be ${known.join(' or ')}, not "${value}".`,
  invalidSiteName: (name: string) =>
    `--name takes up to 12 small letters and digits, such as "shop", not "${name}".`,
  noHttp3: (version: string) =>
    `NGINX ${version} has no HTTP/3, which came in 1.25. Drop --http3, or name a later version.`,
  editedFile: (name: string) =>
    `${name} has changed since the build, so its compressed copies are outdated and will not be used.`,
  invalidFormat: (format: string | undefined, known: string[]) =>
    `${format ? `There is no format "${format}".` : 'h2split export needs a format.'} Add ${known.map((name) => `--format ${name}`).join(' or ')}.`,
  privateFiles: (names: string[]) =>
    `A static host publishes every file. Delete ${names.join(', ')} before you upload the folder.`,
  fileNeeded: (name: string) =>
    `These rules need a ${name} in the build, or a missing file in its folder is cached for a year. Add one, or export without --stdout.`,
  notUnicode: (file: string) =>
    `${file} is neither UTF-8 nor UTF-16, and was left untouched. Save it as UTF-8, and export again.`,
  wrote: (file: string) => `Wrote ${file}`,
  notAFile: 'it is not a regular file',
  cannotWrite: (file: string, reason: string) => `Cannot write ${file}: ${reason}.`,
  unknownCheck: (name: string, known: readonly string[]) =>
    `There is no check "${name}" to skip. The checks are ${known.join(', ')}.`,
  invalidUrl: (url: string) =>
    `"${url}" is not the URL of a site. Write it as in https://example.com.`,
  unreachable: (origin: string, reason: string) => `Cannot reach ${origin}: ${reason}.`,
  untrusted: (origin: string, reason: string) =>
    `The certificate of ${origin} is not trusted: ${reason}. Name its authority with --ca, or skip the check with --insecure.`,
  unreadableAuthority: (path: string, reason: string) => `--ca ${path} cannot be read: ${reason}.`,
};

export function warn(message: string): void {
  console.error(`h2split: ${message}`);
}
