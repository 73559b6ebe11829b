import type { Site } from '../../manifest/site';
import type { HostFile } from '../host-file';
import { section, textOf, type Lines } from '../web-server/lines';
import { messages } from '../web-server/messages';
import { pageTable } from '../web-server/pages';
import { headerVariables, sharedHeaders, teamHeaders } from './headers';
import { locations } from './locations';
import { asMapBlock, type NginxMap } from './map';
import { mapsOf } from './maps';
import { pushable } from './maps/hints';
import type { NginxOptions, Plan } from './plan';
import { serverBlocks } from './server';
import { DOLLAR, DOLLAR_DEFINITION, inNamespace, when } from './syntax';
import { abilitiesOf } from './version';

/** NGINX's own limit on pushes. The site part cannot know how many a later build will have. */
const USUAL_PUSHES = 10;

/** What our locations set, and the headers of any response read. */
const SET_VARIABLES = 'sent traits coding hinted queue error allow http3'.split(' ');

/**
 * The site part holds the directives, and is the same for every build. The release part holds the
 * maps that they read. A lone `--include` can have no map, so it holds their data as conditions.
 */
export function nginxConfig(site: Site, options: NginxOptions): HostFile {
  const plan = planFor(site, options);
  const { part, hasMaps, name } = plan;
  const maps = mapsOf(plan);
  const parts = [
    part !== 'release' && sitePart(plan, maps),
    part !== 'site' && hasMaps && releasePart(plan, maps),
  ];
  const warnings = part === 'site' ? [] : [...plan.table.warnings];
  if (plan.app && !hasMaps) warnings.push(messages.noNonceWithoutMaps);

  // NGINX's table of variables is small, and sites can share those that each request sets anew.
  const own = hasMaps ? undefined : ['find', 'send', 'root', ...headerVariables(plan)];
  const text = inNamespace(textOf(parts), name, own);
  if (!text.includes(DOLLAR)) return { text, warnings };
  if (plan.listener || part === 'release')
    return { text: `${text}\n${DOLLAR_DEFINITION}\n`, warnings };
  return {
    text: `${text}\n# The http block needs: ${DOLLAR_DEFINITION}\n`,
    warnings: [...warnings, messages.needsDollar(DOLLAR_DEFINITION)],
  };
}

function planFor(site: Site, options: NginxOptions): Plan {
  const { app, part, listener } = options;
  const can = abilitiesOf(options.version);
  const table = pageTable(site, { withFallback: !app });
  const needed = part ? [] : table.pages.map((page) => pushable(page).length);
  const slots = needed.reduce((a, b) => Math.max(a, b), USUAL_PUSHES);
  const hasMaps = listener !== undefined || part !== undefined;
  return { ...options, site, table, can, hasMaps, pushSlots: options.push && can.push ? slots : 0 };
}

function sitePart(plan: Plan, maps: NginxMap[]): Lines {
  const { version, name, listener, hasMaps, pushSlots } = plan;
  const team = teamHeaders(plan);
  const body = [
    team.server,
    pushSlots > USUAL_PUSHES && `http2_max_concurrent_pushes ${pushSlots};`,
    locations(plan, maps),
  ];
  return [
    `# Made by h2split for NGINX ${version}, to be included in ${listener ? 'http' : 'a server block'}.`,
    hasMaps
      ? `# The site "${name}". It stays as it is, and reads the maps of \`--part release\`.`
      : '# Make it again after each build.',
    sharedHeaders(plan),
    team.http,
    listener ? serverBlocks(plan, listener, body) : [body, !hasMaps && declarations(plan)],
  ];
}

function releasePart({ name }: Plan, maps: NginxMap[]): Lines {
  return [
    '',
    `# A release of the site "${name}", made by h2split for the http block. Replace it at each deploy.`,
    maps.map(asMapBlock),
    section(
      "Empty until one of the site's locations sets them.",
      SET_VARIABLES.map((variable) => `map "" $h2_${variable} { default ""; }`),
    ),
  ];
}

/** NGINX warns of a variable that only `set` declares, wherever it is read unset. */
function declarations(plan: Plan): Lines {
  const captures = headerVariables(plan)
    .map((name) => `(?<h2_${name}>)`)
    .join('');
  return section(
    'Never matches. It declares the variables, which are then empty for other locations.',
    when(`$uri ~ "^-${captures}"`),
  );
}
