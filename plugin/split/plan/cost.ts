import type { Visit } from './graph';

export interface Costs {
  /** What one more request is worth, in bytes. */
  requestPrice: number;
  /** The most script files for one visit. */
  maxRequests: number;
}

// Each leaves one request free for the polyfills' feature test.
export const COSTS_BY_PROTOCOL = {
  h2: { requestPrice: 150, maxRequests: 11 },
  'http/1.1': { requestPrice: 4000, maxRequests: 5 },
} satisfies Record<string, Costs>;

/** Stands in for the size of every page, so that editing one cannot change the plan. */
export const PAGE_BYTES = 2000;

/** The share of visits that find a file changed by a deploy, for each source of code in it. */
export const CHURN = { page: 0.25, shared: 0.05, package: 0.01 };

/** A visitor who goes on through the app fetches each file once. This is that visitor's weight. */
const ONWARD_WEIGHT = 2;

/** Who fetches a file: the sums, over its visits, of weight and of weighted request price. */
export interface Demand {
  weight: number;
  requestPrice: number;
}

export class CostModel {
  readonly #visits: Visit[];
  readonly #maxRequests: number;
  readonly #demands: Demand[];

  constructor(visits: Visit[], { requestPrice, maxRequests }: Costs) {
    this.#visits = visits;
    this.#maxRequests = maxRequests;
    this.#demands = visits.map(({ weight }) => ({ weight, requestPrice: weight * requestPrice }));
  }

  /** The one cost that every choice lowers, in weighted bytes. */
  costOf({ weight, requestPrice }: Demand, bytes: number, churn: number): number {
    const transfer = bytes + compressionLoss(bytes);
    const coldVisits = weight * transfer;
    const nextNavigations = ONWARD_WEIGHT * transfer;
    const deploys = weight * transfer * Math.min(churn, 1);
    return coldVisits + nextNavigations + deploys + requestPrice;
  }

  demandOfVisit(visit: number): Demand {
    return this.#demands[visit]!;
  }

  demandOf(visits: number[]): Demand {
    const sum = { weight: 0, requestPrice: 0 };
    for (const visit of visits) addDemand(sum, this.demandOfVisit(visit));
    return sum;
  }

  spareRequests(visit: number, plannedFiles: number): number {
    return this.#maxRequests - this.#visits[visit]!.otherRequests - plannedFiles;
  }

  doubleRequestPrice(visits: number[]): void {
    for (const visit of visits) this.demandOfVisit(visit).requestPrice *= 2;
  }
}

export function addDemand(sum: Demand, { weight, requestPrice }: Demand): void {
  sum.weight += weight;
  sum.requestPrice += requestPrice;
}

export function subtractDemand(a: Demand, b: Demand): Demand {
  return { weight: a.weight - b.weight, requestPrice: a.requestPrice - b.requestPrice };
}

/** What a file costs for standing alone: its wrapper, and a compressor that starts from nothing. */
function compressionLoss(bytes: number): number {
  return 120 + 9 * Math.sqrt(bytes);
}
