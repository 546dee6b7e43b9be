import { total } from "../runtime/run/normalisation.js";
import type { Unit } from "../runtime/run/run-plan.js";

export function eventsIn(units: readonly Unit[]): number {
  return total(units, ({ start, stop }) => stop - start);
}

/**
 * Shares the units among `count` jobs of similar size, or one job each if there are fewer units. Given enough jobs, no
 * job mixes datasets, so that one dataset's troubles hold up no other.
 */
export function splitIntoJobs(units: readonly Unit[], count: number): Unit[][] {
  const datasets = new Map<string, Unit[]>();
  for (const unit of units) {
    const ofDataset = datasets.get(unit.dataset) ?? [];
    ofDataset.push(unit);
    datasets.set(unit.dataset, ofDataset);
  }
  const jobs = Math.min(count, units.length);
  if (jobs < datasets.size) return splitEvenly(units, jobs);
  const shares = [...datasets.values()].map((own) => ({ units: own, events: eventsIn(own), jobs: 1 }));
  for (let given = shares.length; given < jobs; given++) {
    const divisible = shares.filter((share) => share.jobs < share.units.length);
    divisible.reduce((most, share) => (share.events / share.jobs > most.events / most.jobs ? share : most)).jobs++;
  }
  return shares.flatMap((share) => splitEvenly(share.units, share.jobs));
}

/** Each job takes consecutive units for as long as they bring it nearer to an even share of what is left. */
function splitEvenly(units: readonly Unit[], count: number): Unit[][] {
  const sizeOf = (position: number): number => units[position].stop - units[position].start;
  const jobs: Unit[][] = [];
  let eventsLeft = eventsIn(units);
  let start = 0;
  for (let jobsLeft = count; jobsLeft > 1; jobsLeft--) {
    let stop = start + 1;
    let events = sizeOf(start);
    while (units.length - stop >= jobsLeft && events + sizeOf(stop) / 2 <= eventsLeft / jobsLeft)
      events += sizeOf(stop++);
    jobs.push(units.slice(start, stop));
    eventsLeft -= events;
    start = stop;
  }
  return [...jobs, units.slice(start)];
}
