// One tree on several threads. They work in rounds of equal counted work, and between rounds swap news and deal out the
// best open nodes. Nothing depends on which thread is quicker, so a search that ends by itself always ends the same way.
import { threadSource } from "#search-threads";
import type { Budget } from "../model/budget.js";
import { packAll, type RoundReply, type SearchThread, type SharedMethod } from "./protocol.js";
import { EMPTY_ACCOUNT, type OpenNode, type SearchTree, type TreeAccount } from "./tree.js";

export interface TeamPlan {
  /** The URL of a module that exports `createMethod`, and the data that it is called with. */
  readonly module: string;
  readonly setup: unknown;
  /** The method's `work` in a round. About 0.1 s suits: less is spent waiting, and more lets the news go stale. */
  readonly workARound: number;
  /** Ends this thread's round early. It is asked before each node. */
  readonly until?: () => boolean;
}

/** A new thread spends about a second compiling, and slows this one meanwhile. So none starts in a shorter search than this. */
const ROUNDS_BEFORE_START = 22;
/** They load and set up meanwhile, and get their first nodes this many rounds later. */
const ROUNDS_TO_LOAD = 3;
/** Each thread holds a copy of the problem, and gains less than the last. */
const MOST_DEFAULT_THREADS = 16;
/** A thread is dealt this many times the nodes that it explored in the last round, so that it seldom runs dry. */
const DEAL_RESERVE = 2;
const FEWEST_DEALT = 8;
/** A thread that has not answered this long after it was asked to stop is left, with its last bound in the account. */
const GRACE_MS = 500;
const POLL_MS = 20;

interface Member<Node, News> {
  readonly thread: SearchThread<Node, News>;
  account: TreeAccount;
  news?: News;
}

function together(accounts: readonly TreeAccount[]): TreeAccount {
  return accounts.reduce(
    (a, b) => ({
      nodes: a.nodes + b.nodes,
      open: a.open + b.open,
      openBound: Math.min(a.openBound, b.openBound),
      closedBound: Math.min(a.closedBound, b.closedBound),
    }),
    EMPTY_ACCOUNT,
  );
}

/** The tree's own figures, such as `bound` and `open`, cover all the threads. Call `close` when done. */
export class TreeTeam<Node extends OpenNode, News> {
  readonly #tree: SearchTree<Node>;
  readonly #method: SharedMethod<Node, News>;
  readonly #budget: Budget;
  readonly #plan: TeamPlan;
  #started: SearchThread<Node, News>[] = [];
  #members: Member<Node, News>[] = [];
  #rounds = 0;
  #hand = FEWEST_DEALT;

  constructor(tree: SearchTree<Node>, method: SharedMethod<Node, News>, budget: Budget, plan: TeamPlan) {
    this.#tree = tree;
    this.#method = method;
    this.#budget = budget;
    this.#plan = plan;
  }

  /** Works until no node is left, the budget stops it, or `until` holds at the end of a round. */
  async run(until?: () => boolean): Promise<void> {
    while (this.#tree.open > 0 && !this.#budget.stopped() && !until?.()) await this.round();
  }

  /** Every thread does one round's work on the tree. Given `instead`, this thread does that, such as a heuristic. */
  async round(instead?: () => Promise<void>): Promise<void> {
    const tree = this.#tree;
    if (this.#rounds === ROUNDS_BEFORE_START) this.#start();
    if (this.#rounds === ROUNDS_BEFORE_START + ROUNDS_TO_LOAD) await this.#enlist();
    this.#rounds++;

    const nodesBefore = tree.nodes;
    const replies = Promise.all(this.#deal(instead === undefined));
    // A thread may fail while this one is still at work; `#await` then throws.
    replies.catch(() => {});
    await (instead ? instead() : tree.run({ work: this.#plan.workARound, until: this.#plan.until }));
    if (this.#members.length === 0) return;

    this.#collect((await this.#await(replies)) ?? []);
    const nodesAThread = (tree.nodes - nodesBefore) / (this.#members.length + 1);
    this.#hand = Math.max(FEWEST_DEALT, Math.ceil(DEAL_RESERVE * nodesAThread));
    tree.report();
  }

  close(): void {
    for (const thread of this.#started) thread.close();
  }

  #start(): void {
    const source = threadSource;
    if (!source) return;
    const count = this.#budget.threads ?? Math.min(source.cores(), MOST_DEFAULT_THREADS);
    if (count === 1) return;
    const { module, setup } = this.#plan;
    const options = { timeLimit: this.#budget.remaining, gap: this.#budget.gap };
    this.#tree.mostBytes /= count;
    const { mostBytes } = this.#tree;
    for (let thread = 1; thread < count; thread++) {
      this.#started.push(source.start({ module, setup, thread, options, mostBytes }));
    }
  }

  /** The search goes on without a thread that could not start, as under a cap on memory or in a bundle. */
  async #enlist(): Promise<void> {
    const ready = await this.#await(Promise.all(this.#started.map((thread) => thread.ready)));
    this.#members = this.#started.filter((_, k) => ready?.[k]).map((thread) => ({ thread, account: EMPTY_ACCOUNT }));
  }

  /** Deals the best nodes out in turn, and starts the other threads' rounds. */
  #deal(keepsAHand: boolean): Promise<RoundReply<Node, News>>[] {
    const members = this.#members;
    if (members.length === 0) return [];
    const hands = members.length + (keepsAHand ? 1 : 0);
    const best = this.#tree.take(this.#hand * hands);
    const handOf = (k: number) => best.filter((_, place) => place % hands === k);
    if (keepsAHand) this.#tree.add(handOf(members.length));

    const ownNews = this.#method.news();
    const replies = members.map((member, k) => {
      const nodes = packAll(this.#method, handOf(k));
      const dealtBound = nodes.reduce((least, node) => Math.min(least, node.bound), Infinity);
      member.account = together([member.account, { ...EMPTY_ACCOUNT, open: nodes.length, openBound: dealtBound }]);
      const news = [ownNews, ...members.flatMap((other) => (other === member || !other.news ? [] : [other.news]))];
      return member.thread.round({ nodes, news, work: this.#plan.workARound, spare: this.#hand });
    });
    this.#updateAccount();
    return replies;
  }

  #collect(replies: readonly RoundReply<Node, News>[]): void {
    for (const [k, { account, news, nodes }] of replies.entries()) {
      this.#method.hear(news);
      this.#tree.add(nodes);
      Object.assign(this.#members[k], { account, news });
    }
    this.#updateAccount();
  }

  #updateAccount(): void {
    this.#tree.elsewhere = together(this.#members.map(({ account }) => account));
  }

  /** The threads' answer; null if the budget has stopped the search and they do not give one in time. */
  async #await<Answer>(answer: Promise<Answer>): Promise<Answer | null> {
    let timer: ReturnType<typeof setInterval> | undefined;
    const givenUp = new Promise<null>((resolve) => {
      let waited = 0;
      timer = setInterval(() => {
        if (!this.#budget.stopped()) return;
        if (waited === 0) for (const thread of this.#started) thread.stop();
        waited += POLL_MS;
        if (waited > GRACE_MS) resolve(null);
      }, POLL_MS);
    });
    try {
      return await Promise.race([answer, givenUp]);
    } finally {
      clearInterval(timer);
    }
  }
}
