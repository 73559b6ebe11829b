import type { TransferSizes } from '../release/compress';
import type { Contents } from './contents';
import type { RouteCost } from './costs';
import { messages, type Overrun } from './messages';

const MAX_ROUTES = 10;
const MAX_PACKAGES = 5;

/** One message for all routes that are over their budgets, worst first; or nothing. */
export function checkBudgets(
  costs: RouteCost[],
  sizes: TransferSizes,
  contents: Contents,
): string | undefined {
  const excess = ({ bytes, budget = Infinity }: RouteCost): number => bytes - budget;
  const over = costs.filter((cost) => excess(cost) > 0).sort((a, b) => excess(b) - excess(a));
  if (over.length === 0) return undefined;

  const overruns = over.slice(0, MAX_ROUTES).map(({ label, bytes, budget, files }): Overrun => {
    const packages = new Map<string, number>();
    for (const share of files.flatMap((file) => contents(file, sizes.get(file.name)!))) {
      packages.set(share.package, (packages.get(share.package) ?? 0) + share.bytes);
    }
    const largest = [...packages].sort(([, a], [, b]) => b - a).slice(0, MAX_PACKAGES);
    return { label, bytes, budget: budget!, packages: largest };
  });
  return messages.overBudget(overruns, over.length - overruns.length);
}
