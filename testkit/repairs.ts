import { expect } from "vitest";
import { bytesSource } from "../adm/bw64/bytes.js";
import { repairMaster } from "../adm/master/rewrite.js";
import { blocksOf } from "../adm/model/block-table.js";
import { toSeconds } from "../adm/model/time.js";
import { selectItems } from "../adm/select/select-items.js";
import { codesOf, memorySink, readBytesAsMaster } from "./master.js";

/** All that a render depends on, with times in seconds and without what is only kept. */
export function meaningOf(master) {
  const plain = (key, value) => {
    if (key === "extra") return undefined;
    if (value?.rows) return [...blocksOf(value)];
    return value?.denominator ? toSeconds(value) : value;
  };
  // The default range depends on the version, so it is spelt out where it counts.
  const items = JSON.parse(JSON.stringify(selectItems(master), plain));
  return items.map(({ defaultAzimuthRange, ...item }) => {
    for (const { position, objectDivergence } of item.blocks ?? [])
      if (objectDivergence && "azimuth" in position) objectDivergence.azimuthRange ??= defaultAzimuthRange;
    return item;
  });
}

export async function repaired(bytes, options?) {
  const sink = memorySink();
  await repairMaster(bytesSource(bytes), sink, options);
  return sink.bytes();
}

/** The quirky master means what the clean one does, with these findings; repaired, it does so in strict mode. */
export async function expectSame(quirky, clean, codes) {
  const expected = meaningOf(await readBytesAsMaster(clean, { strict: true }));
  const master = await readBytesAsMaster(quirky);
  expect(codesOf(master)).toEqual(codes);
  expect(meaningOf(master)).toEqual(expected);
  const refusal = master.findings.find(({ severity }) => severity === "repair");
  if (refusal) await expect(readBytesAsMaster(quirky, { strict: true })).rejects.toMatchObject({ code: refusal.code });
  expect(meaningOf(await readBytesAsMaster(await repaired(quirky), { strict: true }))).toEqual(expected);
}
