import { plural } from '../../manifest/plural';
import { formatByteSize } from '../options/byte-size';

const about = (bytes: number): string => `about ${formatByteSize(Math.round(bytes))}`;

export const MESSAGES = {
  copied: (bytes: number, pages: number, atLimit: number, sharers: number): string =>
    `At ${about(bytes)}, it is copied into ${plural(pages, 'page')}, where a file would cost more` +
    (atLimit > 0 ? ` or, for ${atLimit}, exceed the limit on scripts.` : '.') +
    (sharers > 0 ? ` It stays in a file for ${plural(sharers, 'other import')}.` : ''),

  merged: (bytes: number, users: number, others: number): string =>
    `At ${about(bytes)}, it saves a request for ${plural(users, 'route')}, and ` +
    (others === 0
      ? 'reaches no other.'
      : `that outweighs its bytes on ${plural(others, 'other route')}.`),

  cut: (bytes: number): string =>
    `Its file would be ${about(bytes)}, all fetched again whenever one package in it changes.`,

  nothingToIsolate: (path: string): string =>
    `Route "${path}" is isolated, but other routes load all of its code too.\n` +
    'Load its pages with import() and import them nowhere else, or give it an entry of its own.',

  chunkNameBreaksIsolation: (name: string, isolated: string, open: string): string =>
    `Route "${isolated}" is isolated, but its import() has the same webpackChunkName, ` +
    `"${name}", as one of route "${open}", which puts both in one file.\n` +
    'Give one of them another webpackChunkName, or none.',
};
