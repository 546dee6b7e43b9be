export const BINS = 100;

interface Query {
  /** Gives a row for each fill, with a column for each plot. */
  readonly sql: string;
  readonly ranges: Record<string, readonly [low: number, high: number]>;
}

/** A row for each particle, with its place in the event. Doubles, as selgen computes in them. */
function particles(collection: string, fields: readonly string[], filter = "true"): string {
  const columns = fields.map((field) => `unnest(${collection}_${field})::DOUBLE AS ${field}`).join(", ");
  return `SELECT file_row_number AS entry, generate_subscripts(${collection}_pt, 1) AS place, ${columns}
    FROM events WHERE ${filter}`;
}

/** Particles with the components of their four-vectors. */
function vectors(collection: string, extra: string, filter: string): string {
  return `SELECT *, pt * cos(phi) AS x, pt * sin(phi) AS y, pt * sinh(eta) AS z, sqrt(pt * pt + z * z + mass * mass) AS t
    FROM (${particles(collection, ["pt", "eta", "phi", "mass", extra], filter)})`;
}

function massOf(...tables: string[]): string {
  const squares = ["t", "x", "y", "z"].map((axis) => {
    const sum = tables.map((table) => `${table}.${axis}`).join(" + ");
    return `(${sum}) * (${sum})`;
  });
  return `sqrt(greatest(${squares.join(" - ")}, 0))`;
}

const DIRECTION = ["pt", "eta", "phi"];
const THREE_LEPTONS = "len(Muon_pt) + len(Electron_pt) >= 3";

const QUERIES: readonly Query[] = [
  { sql: "SELECT MET_pt AS missing FROM events", ranges: { missing: [0, 2000] } },
  { sql: "SELECT unnest(Jet_pt) AS jetPt FROM events", ranges: { jetPt: [15, 60] } },
  {
    sql: "SELECT jetPt FROM (SELECT unnest(Jet_pt) AS jetPt, unnest(Jet_eta) AS eta FROM events) WHERE abs(eta) < 1",
    ranges: { jetPt: [15, 60] },
  },
  {
    sql: "SELECT MET_pt AS missing FROM events WHERE len(list_filter(Jet_pt, lambda pt: pt > 40)) >= 2",
    ranges: { missing: [0, 2000] },
  },
  {
    sql: `WITH muons AS MATERIALIZED (${vectors("Muon", "charge", "len(Muon_pt) >= 2")})
      SELECT MET_pt AS missing FROM events WHERE file_row_number IN (
        SELECT a.entry FROM muons a JOIN muons b ON a.entry = b.entry AND a.place < b.place
        WHERE a.charge <> b.charge AND ${massOf("a", "b")} BETWEEN 60 AND 120)`,
    ranges: { missing: [0, 2000] },
  },
  {
    sql: `WITH jets AS MATERIALIZED (${vectors("Jet", "btag", "len(Jet_pt) >= 3")})
      SELECT sqrt(best.x * best.x + best.y * best.y) AS trijetPt, best.tag AS bestTag FROM (
        SELECT arg_min(
          {x: a.x + b.x + c.x, y: a.y + b.y + c.y, tag: greatest(a.btag, b.btag, c.btag)},
          abs(${massOf("a", "b", "c")} - 172.5)) AS best
        FROM jets a
        JOIN jets b ON a.entry = b.entry AND a.place < b.place
        JOIN jets c ON b.entry = c.entry AND b.place < c.place
        GROUP BY a.entry)`,
    ranges: { trijetPt: [15, 40], bestTag: [0, 1] },
  },
  {
    sql: `WITH jets AS MATERIALIZED (FROM (${particles("Jet", DIRECTION)}) WHERE pt > 30),
        leptons AS (FROM (${particles("Muon", DIRECTION)} UNION ALL ${particles("Electron", DIRECTION)}) WHERE pt > 10)
      SELECT sum(pt) AS scalarSum FROM jets ANTI JOIN (
        SELECT j.entry, j.place FROM jets j JOIN leptons l USING (entry)
        WHERE (j.eta - l.eta) ^ 2 + (pi() - abs(pi() - abs(j.phi - l.phi))) ^ 2 < 0.16) USING (entry, place)
      GROUP BY entry`,
    ranges: { scalarSum: [15, 200] },
  },
  {
    sql: `WITH leptons AS MATERIALIZED (
          SELECT *, 13 AS flavour FROM (${vectors("Muon", "charge", THREE_LEPTONS)}) UNION ALL
          SELECT *, 11 AS flavour FROM (${vectors("Electron", "charge", THREE_LEPTONS)})),
        pairs AS (
          SELECT a.entry, arg_min({flavour: a.flavour, a: a.place, b: b.place}, abs(${massOf("a", "b")} - 91.2)) AS best
          FROM leptons a JOIN leptons b ON a.entry = b.entry AND a.flavour = b.flavour AND a.place < b.place
          WHERE a.charge <> b.charge GROUP BY a.entry),
        others AS (
          SELECT entry, max(pt) AS pt, arg_max(phi, pt) AS phi FROM leptons JOIN pairs USING (entry)
          WHERE flavour <> best.flavour OR place NOT IN (best.a, best.b) GROUP BY entry)
      SELECT sqrt(2 * pt * MET_pt * (1 - cos(phi - MET_phi))) AS transverseMass
      FROM others JOIN events ON entry = file_row_number`,
    ranges: { transverseMass: [15, 250] },
  },
];

/** Gives each plot's bin, from -1 for the underflow to `BINS` for the overflow, and how many `fills` have those bins. */
export function histogramSql(query: number, file: string): string {
  const { sql, ranges } = QUERIES[query - 1];
  const bins = Object.entries(ranges).map(([plot, [low, high]]) => {
    return `least(greatest(floor(${BINS} * (${plot}::DOUBLE - ${low}) / ${high - low}), -1), ${BINS})::INTEGER AS ${plot}`;
  });
  return `WITH events AS NOT MATERIALIZED (FROM read_parquet('${file.replaceAll("'", "''")}', file_row_number = true))
    SELECT ${bins.join(", ")}, count(*) AS fills FROM (${sql}) GROUP BY ALL`;
}
