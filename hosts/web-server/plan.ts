import type { Site } from '../../manifest/site';
import type { Deployment } from './deployment';
import type { PageTable } from './pages';

/** What the parts of a config for Apache or Caddy need to know. */
export interface Plan extends Deployment {
  site: Site;
  table: PageTable;
  /** Names in the folder that are links to what may not be sent. */
  forbiddenLinks: string[];
  isSecure: boolean;
}
