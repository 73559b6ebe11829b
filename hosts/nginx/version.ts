import { userError } from '../../manifest/user-error';
import { messages } from '../web-server/messages';

/** Taken when there is no NGINX to ask. */
export const CURRENT_VERSION = '1.31.4';
const OLDEST_VERSION = '1.13.9';

export interface Abilities {
  /** Push went in the release that brought the `http2` directive. */
  push: boolean;
  http3: boolean;
  /** Before this, NGINX takes an upstream's 103 for the final response. */
  relays103: boolean;
  /** Before this, one `add_header` in a block displaces all that it would inherit. */
  mergesHeaders: boolean;
}

export function abilitiesOf(version: string): Abilities {
  if (!/^\d+\.\d+(\.\d+)*$/.test(version)) throw userError(messages.invalidVersion(version));
  const full = version.replace(/^\d+\.\d+$/, '$&.0');
  const isFrom = (first: string): boolean =>
    full.localeCompare(first, 'en', { numeric: true }) >= 0;
  if (!isFrom(OLDEST_VERSION)) throw userError(messages.oldVersion(version, OLDEST_VERSION));
  return {
    push: !isFrom('1.25.1'),
    http3: isFrom('1.25.0'),
    relays103: isFrom('1.29.0'),
    mergesHeaders: isFrom('1.29.3'),
  };
}
