// M. Petroff, "Accessible Color Sequences for Data Visualization", arXiv:2107.02270.
const SIX = ["#5790fc", "#f89c20", "#e42536", "#964a8b", "#9c9ca1", "#7a21dd"];
// biome-ignore format: one row
const TEN = ["#3f90da", "#ffa90e", "#bd1f01", "#94a4a2", "#832db6", "#a96b59", "#e76300", "#b9ac70", "#717581", "#92dadd"];

// The darker of Paul Tol's "muted" colours, which stand out as lines over the fills.
const DARK = ["#332288", "#117733", "#882255", "#999933", "#aa4499", "#44aa99"];

const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];

/** The colour of one of `count` series, distinct for colour-blind readers too. Past ten, they return paler. */
export function seriesColor(index: number, count: number): string {
  if (count <= SIX.length) return SIX[index];
  const round = Math.floor(index / TEN.length);
  return mixed(TEN[index % TEN.length], "#ffffff", 1 - 0.55 ** round);
}

export function signalColor(index: number): string {
  return DARK[index % DARK.length];
}

/** The colour of a map at `level`, from 0 to 1. */
export function mapColor(level: number): string {
  const position = level * (VIRIDIS.length - 1);
  const below = Math.min(Math.floor(position), VIRIDIS.length - 2);
  return mixed(VIRIDIS[below], VIRIDIS[below + 1], position - below);
}

function mixed(from: string, to: string, share: number): string {
  const channels = [1, 3, 5].map((at) => {
    const [a, b] = [from, to].map((color) => Number.parseInt(color.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * share)
      .toString(16)
      .padStart(2, "0");
  });
  return `#${channels.join("")}`;
}
