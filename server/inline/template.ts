import type { Tags } from '../../manifest/tags';
import type { Response } from '../http';
import type { InlineFile } from './files';
import { namesIn, planInlining } from './plan';
import { permitsOf, policiesOf, type HeaderReader, type Permits } from './policy';
import { writeInlined } from './write';

const DIVIDE = '\0';

/** A first visit whose page the app renders, and so may take inlined tags for. */
export class TemplateOffer {
  /** What the page holds, or until that is known, what it is expected to. */
  inlined: ReadonlySet<string>;
  private used: Permits | undefined;
  /** Once the headers have left: their policies, or false if a cache may share the page. */
  private sentPolicies: string[] | false | undefined;

  constructor(
    private readonly files: InlineFile[],
    private readonly response: Response,
  ) {
    this.inlined = this.expectedUnder(this.policies());
  }

  tags(plain: Tags, nonce: string | undefined): Tags {
    if (this.sentPolicies === false) return plain;
    const policies = this.policies();
    const permits = permitsOf(policies, nonce);
    const html = plain.styles + DIVIDE + plain.scripts;
    const plan = planInlining(html, this.files, permits);
    if (!plan) return plain;

    [this.used, this.inlined] = [permits, namesIn(plan)];
    const hasPolicy = policies.length > 0 || Boolean(nonce);
    const writing = { permits, hasPolicy };
    const [styles, scripts] = writeInlined(html, plan, writing).split(DIVIDE) as [string, string];
    return { styles, scripts };
  }

  /** As the headers leave, says whether the page has inlined tags or may still ask for them. */
  settle(status: number, chosen: HeaderReader): boolean {
    const isToCome =
      status === 200 &&
      chosen('content-length') === undefined &&
      /^text\/html/i.test(String(chosen('content-type') ?? 'text/html'));
    const policies = policiesOf(chosen);
    if (!this.used) this.inlined = isToCome ? this.expectedUnder(policies) : new Set();
    this.sentPolicies = this.inlined.size > 0 && policies;
    return this.inlined.size > 0;
  }

  /** Whether a policy that came after the tags forbids them. */
  isBlockedBy(policies: string[]): boolean {
    return Object.entries(this.used ?? {}).some(
      ([kind, nonce]) =>
        nonce !== undefined && permitsOf(policies, nonce)[kind as keyof Permits] !== nonce,
    );
  }

  private policies(): string[] {
    return this.sentPolicies || policiesOf((name) => this.response.getHeader(name));
  }

  private expectedUnder(policies: string[]): Set<string> {
    const permits = permitsOf(policies);
    const files = permits.script === undefined ? [] : this.files;
    return new Set(files.filter(({ kind }) => permits[kind] !== undefined).map(({ name }) => name));
  }
}
