const PREFIXES = ["", "k", "M", "G", "T"];

/** Three digits and an SI prefix, such as `1.25 MB`. */
export function formatAmount(amount: number, unit: string): string {
  let power = 0;
  while (amount / 1000 ** power >= 999.5 && power < PREFIXES.length - 1) power++;
  const digits = power === 0 ? Math.round(amount) : (amount / 1000 ** power).toPrecision(3);
  return `${digits} ${PREFIXES[power]}${unit}`;
}

export function formatRate(events: number, seconds: number): string {
  return formatAmount(events / seconds, "Hz");
}

/** A count with commas between thousands. `toLocaleString` would cost start-up time. */
export function formatCount(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 59.95) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
