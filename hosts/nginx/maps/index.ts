import type { NginxMap } from '../map';
import type { Plan } from '../plan';
import { assetMaps, encodingMaps } from './files';
import { linkMaps, pushMaps } from './hints';
import { documentMaps, nameMap, proxyMaps, redirectMaps, routeMaps } from './request';

/** All that a release says. Every build gives the same variables, so that the site part can stay. */
export function mapsOf(plan: Plan): NginxMap[] {
  const listed: NginxMap = {
    name: 'listed',
    about: 'The file, if it is to come from disk and not from the app.',
    key: '$request_method>$h2_asset',
    rows: [['^(?:GET|HEAD)>listed', '$h2_file']],
  };
  return [
    nameMap(plan),
    ...routeMaps(plan),
    ...(plan.app ? [listed] : [...documentMaps(plan), ...redirectMaps(plan)]),
    ...linkMaps(plan),
    ...assetMaps(plan),
    ...encodingMaps(plan),
    ...(plan.pushSlots > 0 ? pushMaps(plan) : []),
    ...proxyMaps(),
  ];
}
