import { setTimeout as sleep } from "node:timers/promises";
import { BadFileError, messageOf } from "../errors.js";
import type { ReadStatistics } from "../event-file.js";
import type { ByteRange } from "./byte-source.js";

export interface HttpPatience {
  /** How long a server may stay silent, before its answer or within it. */
  readonly silenceMs: number;
  readonly attempts: number;
  /** The wait before the second attempt. It doubles for each further one. */
  readonly backoffMs: number;
}

const DEFAULT_PATIENCE: HttpPatience = { silenceMs: 30_000, attempts: 5, backoffMs: 250 };
const LONGEST_RETRY_AFTER_MS = 30_000;
const MOST_AT_ONCE = 6;
const PASSING_STATUSES = new Set([408, 425, 429, 500, 502, 503, 504]);

export interface Answer {
  readonly status: number;
  /** Where the redirects ended. */
  readonly url: string;
  readonly headers: Headers;
  readonly body: AsyncIterable<Uint8Array>;
}

class StatusError extends Error {
  readonly passing: boolean;
  readonly retryAfterMs: number;

  constructor(response: Response) {
    super(`the server answered ${response.status} ${response.statusText}`.trim());
    this.passing = PASSING_STATUSES.has(response.status);
    this.retryAfterMs = Math.min(1000 * Number(response.headers.get("retry-after")) || 0, LONGEST_RETRY_AFTER_MS);
  }
}

/** Range requests for one URL: a few at once, with time-outs and bounded retries. */
export class HttpClient {
  /** Where the last redirects led, which spares later requests the detour. */
  private shortcut: string | undefined;
  private active = 0;
  private busySince = 0;
  private readonly waiting: (() => void)[] = [];
  private readonly closing = new AbortController();
  private readonly underWay = new Set<AbortController>();

  constructor(
    readonly location: string,
    readonly statistics: ReadStatistics,
    private readonly patience: HttpPatience = DEFAULT_PATIENCE,
  ) {}

  /** `receive` may run again after a failure. A `BadFileError` from it is final; other errors are retried. */
  async request<T>(range: ByteRange, receive: (answer: Answer) => Promise<T>): Promise<T> {
    await this.takeTurn();
    try {
      return await this.persist(range, receive);
    } finally {
      this.endTurn();
    }
  }

  close(): void {
    this.closing.abort();
    for (const request of this.underWay) request.abort();
  }

  private async takeTurn(): Promise<void> {
    if (this.active === MOST_AT_ONCE) return new Promise((resolve) => this.waiting.push(resolve));
    if (this.active++ === 0) this.busySince = performance.now();
  }

  private endTurn(): void {
    const next = this.waiting.shift();
    if (next) next();
    else if (--this.active === 0) this.statistics.readSeconds += (performance.now() - this.busySince) / 1000;
  }

  private async persist<T>(range: ByteRange, receive: (answer: Answer) => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      this.closing.signal.throwIfAborted();
      const url = this.shortcut ?? this.location;
      try {
        return await this.attempt(url, range, receive);
      } catch (error) {
        if (error instanceof BadFileError) throw error;
        // A redirect's target may be signed for a short time only, so any failure there is worth a fresh start.
        this.shortcut = undefined;
        const final = error instanceof StatusError && !error.passing && url === this.location;
        if (final || attempt >= this.patience.attempts) throw this.failure(error, attempt, range);
        const backoff = this.patience.backoffMs * 2 ** (attempt - 1);
        const pause = Math.max(backoff, error instanceof StatusError ? error.retryAfterMs : 0);
        await sleep(pause, undefined, { signal: this.closing.signal });
      }
    }
  }

  private failure(error: unknown, attempts: number, { offset }: ByteRange): BadFileError {
    // fetch says only "fetch failed", and keeps the reason in `cause`.
    const cause = error instanceof TypeError && error.cause ? error.cause : error;
    const reason = messageOf(cause) || (cause as NodeJS.ErrnoException).code || messageOf(error);
    const tries = attempts > 1 ? ` (tried ${attempts} times)` : "";
    return new BadFileError(this.location, reason + tries, offset > 0 ? { offset } : {});
  }

  private async attempt<T>(url: string, range: ByteRange, receive: (answer: Answer) => Promise<T>): Promise<T> {
    const request = new AbortController();
    const { silenceMs } = this.patience;
    const timer = setTimeout(
      () => request.abort(new Error(`the server was silent for ${silenceMs / 1000} s`)),
      silenceMs,
    );
    this.underWay.add(request);
    this.statistics.requests += 1;
    try {
      const headers = { range: `bytes=${range.offset}-${range.offset + range.length - 1}` };
      const response = await fetch(url, { headers, signal: request.signal });
      if (!response.ok && response.status !== 416) throw new StatusError(response);
      if (response.redirected) this.shortcut = response.url;
      const body = this.watch(response, timer);
      return await receive({ status: response.status, url: response.url, headers: response.headers, body });
    } finally {
      clearTimeout(timer);
      this.underWay.delete(request);
      // Drops whatever part of the body was not read.
      request.abort();
    }
  }

  private async *watch(response: Response, timer: NodeJS.Timeout): AsyncIterable<Uint8Array> {
    for await (const chunk of response.body ?? []) {
      timer.refresh();
      this.statistics.bytesRead += chunk.length;
      yield chunk;
    }
  }
}
