/** What the reader chose. It outlives a reload, which watch mode does after every edit. */
export interface Settings {
  search: string;
  region: string;
  scale: string;
  /** By card name: the key of the step that is shown, and the view. */
  steps: Map<string, string>;
  views: Map<string, string>;
  /** The card that is enlarged. */
  enlarged?: string;
  /** By the name of each radio group of the cutflows: the view that is shown. */
  cutflows: Map<string, string>;
}

const STORAGE_KEY = `selgen ${location.pathname}`;
const MAPS = new Set(["steps", "views", "cutflows"]);

export function keptSettings(): Settings {
  const settings = { search: "", region: "", scale: "", steps: new Map(), views: new Map(), cutflows: new Map() };
  try {
    const storage = sessionStorage;
    Object.assign(
      settings,
      JSON.parse(storage.getItem(STORAGE_KEY) ?? "{}", (key, value) => (MAPS.has(key) ? new Map(value) : value)),
    );
    addEventListener("pagehide", () => {
      storage.setItem(
        STORAGE_KEY,
        JSON.stringify(settings, (_, value) => (value instanceof Map ? [...value] : value)),
      );
    });
  } catch {
    // A browser may deny a local file its storage; the page then starts afresh each time.
  }
  return settings;
}
