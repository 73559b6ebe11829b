import type { Site } from '../../manifest/site';
import type { Deployment, Listener } from '../web-server/deployment';
import type { PageTable } from '../web-server/pages';
import type { Abilities } from './version';

export interface NginxOptions extends Deployment {
  version: string;
  /** Tells this site's variables from another's. */
  name: string;
  /** Absent for both. */
  part?: 'site' | 'release';
  /** Absent for the form that is included in the team's own `server` block. */
  listener?: Listener;
  /** Only one server block of an address may own its QUIC socket. The others share it. */
  http3: 'on' | 'shared' | 'off';
  push: boolean;
  cookie: boolean;
}

/** What the parts of a config need to know. */
export interface Plan extends NginxOptions {
  site: Site;
  table: PageTable;
  can: Abilities;
  /** False where nothing may stand in `http`, so that each map is written as `if`s. */
  hasMaps: boolean;
  /** How many files a page can push. */
  pushSlots: number;
}
