import fc from "fast-check";
import { expect, test } from "vitest";
import { halfToDouble, joinByteStreams, unpackBits, viewOf } from "../../../src/io/pages/bits.js";

test.each(Array.from({ length: 32 }, (_, i) => i + 1))("unpacks %i bits up to the last byte", (width) => {
  const property = fc.property(fc.uint8Array({ minLength: 1, maxLength: 80, size: "max" }), (bytes) => {
    const packed = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n) >> 8n;
    const target = new Int32Array(2 + Math.floor((8 * (bytes.length - 1)) / width));
    unpackBits(viewOf(bytes), 1, width, target, 2, target.length);
    const expected = target.map((_, i) =>
      i < 2 ? 0 : Number(BigInt.asUintN(width, packed >> BigInt((i - 2) * width))),
    );
    expect(target).toEqual(expected);
  });
  fc.assert(property, { seed: width, numRuns: 20 });
});

test.each([2, 4, 8])("joins %i byte streams", (width) => {
  const streams = Uint8Array.from({ length: 3 * width }, (_, i) => (i % 3) * width + Math.floor(i / 3));
  const joined = new Uint8Array(streams.length);
  joinByteStreams(streams, width, joined);
  expect([...joined]).toEqual([...joined.keys()]);
});

test("widens half-precision floats", () => {
  const halves = [0x3c00, 0xc100, 0x7bff, 0x0001, 0x8000, 0xfc00, 0x7e00];
  expect(halves.map(halfToDouble)).toEqual([1, -2.5, 65504, 2 ** -24, -0, Number.NEGATIVE_INFINITY, Number.NaN]);
});
