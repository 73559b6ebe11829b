import type { Site } from '../../manifest/site';

/** What the parts of a config need to know. */
export interface Plan {
  site: Site;
  root: string;
  /** The app's origin. With it, NGINX sends the listed files and leaves the pages to the app. */
  proxy?: string;
  push: boolean;
  cookie: boolean;
  relays103: boolean;
}

/** Where a request goes once `$h2split_file` names a file that exists. */
export const SEND_LOCATION = '/.h2split/send';
export const SEND = `rewrite ^ ${SEND_LOCATION} last;`;
