import fc from "fast-check";
import { expect, test } from "vitest";
import { eventsIn, splitIntoJobs } from "../../src/jobs/split.js";

function unitsOf(...datasets: number[][]) {
  const sizes = datasets.flatMap((ofDataset, n) => ofDataset.map((stop) => ({ dataset: `d${n}`, stop })));
  return sizes.map((size, index) => ({ ...size, index, file: index, path: "", identity: "", start: 0 }));
}

test("every unit goes to one job, in order, and there are as many jobs as can be", () => {
  const datasets = fc.array(fc.array(fc.nat(1000), { minLength: 1 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(datasets, fc.integer({ min: 1, max: 30 }), (sizes, count) => {
      const units = unitsOf(...sizes);
      const jobs = splitIntoJobs(units, count);
      expect(jobs.flat()).toEqual(units);
      expect(jobs.filter((job) => job.length > 0)).toHaveLength(Math.min(count, units.length));
      if (count >= sizes.length) expect(jobs.filter((job) => job[0].dataset !== job.at(-1)?.dataset)).toEqual([]);
    }),
  );
});

test("jobs are of similar size, within and across datasets", () => {
  const jobs = splitIntoJobs(unitsOf(Array(12).fill(10), [10, 10, 20]), 4);
  expect(jobs.map(eventsIn)).toEqual([40, 40, 40, 40]);
});
