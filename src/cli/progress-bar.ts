import type { Progress } from "../runtime/run/run-units.js";
import { formatDuration, formatRate } from "./quantities.js";

const REDRAW_MS = 100;
const BAR_CELLS = 30;
const CLEAR_LINE = "\r\x1b[K";

/** One line for a terminal of the given width. */
export function progressLine(
  { done, total }: Pick<Progress, "done" | "total">,
  seconds: number,
  width: number,
): string {
  const fraction = total === 0 ? 1 : done / total;
  const pace = done === 0 ? "" : `  ${formatRate(done, seconds)}  ${formatDuration(seconds / fraction - seconds)} left`;
  const text = `${String(Math.floor(100 * fraction)).padStart(3)}%${pace}`;
  const cells = Math.max(0, Math.min(BAR_CELLS, width - text.length - 2));
  const filled = Math.floor(cells * fraction);
  return `${"█".repeat(filled)}${"░".repeat(cells - filled)} ${text}`.slice(0, width - 1);
}

/** Draws on standard error, which must be a terminal. */
export class ProgressBar {
  private startedAt = 0;
  private drawnAt = 0;

  update(progress: Progress): void {
    const now = performance.now();
    if (progress.done === 0) this.startedAt = now;
    if (progress.done === progress.total) {
      this.clear();
    } else if (now - this.drawnAt >= REDRAW_MS) {
      this.drawnAt = now;
      process.stderr.write(
        CLEAR_LINE + progressLine(progress, (now - this.startedAt) / 1000, process.stderr.columns || 80),
      );
    }
  }

  clear(): void {
    process.stderr.write(CLEAR_LINE);
  }
}
