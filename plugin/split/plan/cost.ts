const { sqrt } = Math;

export interface Costs {
  /** What one more request is worth, in bytes. */
  requestPrice: number;
  /** The most script files for one visit. */
  maxRequests: number;
}

// Each leaves one request free for the polyfills.
export const COSTS_BY_PROTOCOL = {
  h2: { requestPrice: 150, maxRequests: 11 },
  'http/1.1': { requestPrice: 4000, maxRequests: 5 },
} satisfies Record<string, Costs>;

/** Stands in for the size of every page, so that editing one cannot change the plan. */
const PAGE_BYTES = 2000;

/** The share of visits that find a file changed by a deploy, for each source of code in it. */
export const CHURN = { page: 0.25, shared: 0.05, vendor: 0.01 };

/** A visitor who goes on through the app fetches each file once. This is that visitor's weight. */
const ONWARD_WEIGHT = 1.5;

/** What every visitor fetches for each file's name and hash, and for each mention by an import(). */
const NAME_BYTES = 8;
const MENTION_BYTES = 2;

export interface Content {
  bytes: number;
  churn: number;
}

/** The terms of the one cost that every choice lowers, in bytes times the weight of their visits. */
export class CostModel {
  readonly #requestPrice: number;
  readonly #allVisits: number;

  constructor(requestPrice: number, visitCount: number) {
    this.#requestPrice = requestPrice;
    // A power of four, so that a new route seldom changes the price for the others.
    this.#allVisits = Math.max(16, 4 ** Math.round(Math.log2(visitCount) / 2));
  }

  /** Of a file that visits of this total weight fetch, apart from their requests. */
  ofFile({ bytes, churn }: Content, weight: number): number {
    const fetches = ONWARD_WEIGHT + coldAndAfterDeploys(weight, churn);
    return fetches * transferOf(bytes) + this.#allVisits * NAME_BYTES;
  }

  /** Of one more load that fetches a file, for visits of this weight that did not yet. */
  ofFetch({ bytes, churn }: Content, weight: number): number {
    const requests = weight * this.#requestPrice + this.#allVisits * MENTION_BYTES;
    return coldAndAfterDeploys(weight, churn) * transferOf(bytes) + requests;
  }

  /** Of a copy in the file of a page. */
  ofCopy(bytes: number, weight: number): number {
    const fetches = ONWARD_WEIGHT + coldAndAfterDeploys(weight, CHURN.page);
    return fetches * (transferOf(PAGE_BYTES + bytes) - transferOf(PAGE_BYTES));
  }
}

function coldAndAfterDeploys(weight: number, churn: number): number {
  return weight * (churn < 1 ? 1 + churn : 2);
}

/** A file also holds a wrapper, and its compressor starts from nothing. */
function transferOf(bytes: number): number {
  return bytes + 80 + 9 * sqrt(bytes);
}
