import { sum } from '../../common/collections';
import { contentOf, type File, type Layout, type User } from './layout';

// Only the likeliest hosts are priced in full, which keeps the work linear in the size of the app.
const HOSTS_TO_PRICE = 6;

interface Need {
  user: User;
  bytes: number;
}

/** Moves each group, and then each whole file, to where it costs least. */
export function moveWhereCheaper(layout: Layout): void {
  for (const group of layout.groups) place(layout.detach(group), layout);
  for (const file of layout.files()) if (file.groups.size > 1) place(file, layout);
}

function place(guest: File, layout: Layout): void {
  // Layouts choose first, since a file that they fetch costs their pages nothing.
  const needs = Array.from(guest.bytesByUser, ([user, bytes]) => ({ user, bytes })).sort(
    (a, b) => b.user.visitors.length - a.user.visitors.length,
  );
  for (const { user } of needs) layout.drop(user, guest);

  let home: File | undefined;
  let least = sum(needs, ({ user, bytes }) => layout.costToCopy(user, guest, bytes));
  for (const host of [guest, ...likeliestHosts(guest, layout)]) {
    const cost = Math.round(costInHost(guest, needs, host, layout));
    if (cost < least) [home, least] = [host, cost];
  }
  if (!home) return;
  if (home !== guest) for (const group of [...guest.groups]) layout.move(group, home);
  for (const { user } of needs) layout.choose(user, home);
}

/** What the plan's cost grows by if `guest` joins `host`, or stands alone as its own host. */
function costInHost(guest: File, needs: Need[], host: File, layout: Layout): number {
  const isAlone = host === guest;
  const content = contentOf(host, isAlone ? undefined : guest);
  let cost = layout.cost.ofFile(content, host.weight);
  if (host.fetchers.size > 0) cost -= layout.cost.ofFile(contentOf(host), host.weight);

  for (const { user, bytes } of needs) {
    if (host.fetchers.has(user)) continue;
    const copiedAlready = isAlone ? 0 : (host.bytesByUser.get(user) ?? 0);
    const copying = layout.costToCopy(user, host, copiedAlready + bytes);
    cost += Math.min(copying, layout.costToFetch(user, host, content));
    cost -= layout.costToCopy(user, host, copiedAlready);
  }
  return cost;
}

/** The files that serve most of the guest's users, and fewest others. */
function likeliestHosts(guest: File, layout: Layout): File[] {
  // A page's new import must not land in a file that other routes have cached.
  const isPrivate = guest.bytesByUser.size === 1;
  const gains = new Map<File, number>();
  for (const [user, bytes] of guest.bytesByUser) {
    const gain = Math.min(layout.costToCopy(user, guest, bytes), layout.costToFetch(user, guest));
    for (const host of user.files) {
      if (host === guest || host.kind !== guest.kind || host.zone !== guest.zone) continue;
      if (isPrivate && host.bytesByUser.size > 1) continue;
      gains.set(host, (gains.get(host) ?? -host.weight * guest.bytes) + gain);
    }
  }
  return [...gains.keys()].sort((a, b) => gains.get(b)! - gains.get(a)!).slice(0, HOSTS_TO_PRICE);
}
