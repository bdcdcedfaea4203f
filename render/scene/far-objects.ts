// Some masters give distances in metres, which the default method takes at their word: 30 is then 30 dB down.
import { COLUMN, ROW_LENGTH, shapeAt } from "../../adm/model/block-table.js";
import type { Item, ObjectsItem } from "../../adm/select/item.js";
import type { FindingLog } from "../../findings/log.js";
import { isNamed, type Layout } from "../../layouts/layout.js";
import { type Move, Placer } from "../bs2127/placement.js";
import { rotatePosition } from "../effects/rotation.js";
import { Shoebox } from "../effects/shoebox.js";
import { exteriorGain } from "../pipeline/distance.js";
import type { SceneSettings } from "./settings.js";
import { bringInside, rotatorFor } from "./target.js";

const UNREMARKABLE_LOSS_DB = 6;

const lossAt = (distance: number) => -20 * Math.log10(exteriorGain(distance));

/** Over the blocks that sound. Channel lock, conversion and the room can each bring an object nearer than it is written. */
function farthestDistance(item: ObjectsItem, placers: readonly Placer[], importance: number): number {
  const { rows, length } = item.blocks;
  let farthest = 1;
  for (let block = 0; block < length; block++) {
    const row = block * ROW_LENGTH;
    const written = Math.abs((rows[row + COLUMN.position + 2] ?? 0) + (item.positionOffset?.distance ?? 0));
    if (written <= farthest || rows[row + COLUMN.gain] === 0) continue;
    if ((shapeAt(item.blocks, block).importance ?? 10) < importance) continue;
    for (const placer of placers) {
      const { position } = placer.place(item, block).centre;
      if ("azimuth" in position) farthest = Math.max(farthest, position.distance);
    }
  }
  return farthest;
}

/** One warning, which names the object that loses most and counts all that lose more than 6 dB. */
export function warnOfFarObjects(
  items: readonly Item[],
  layouts: readonly Layout[],
  settings: SceneSettings & { readonly importance?: number | undefined },
  log: FindingLog,
): void {
  if (settings.method === "bs2127") return;
  const rotator = rotatorFor(settings.rotate);
  const moves: Move[] = rotator ? [(position) => rotatePosition(position, rotator)] : [];
  if (settings.room) moves.push(bringInside(new Shoebox(settings.room)));
  const placers = layouts.map((layout) => new Placer(layout, settings.conversion, moves));
  const far = items.flatMap((item) => {
    if (item.type !== "Objects" || item.gain === 0 || item.inputs.length === 0) return [];
    const distance = farthestDistance(item, placers, settings.importance ?? 0);
    const { id, name } = item.objects.at(-1) ?? { id: item.id, name: undefined };
    return lossAt(distance) > UNREMARKABLE_LOSS_DB ? [{ id, name, distance }] : [];
  });
  const [worst] = far.toSorted((a, b) => b.distance - a.distance);
  if (!worst) return;
  const count = new Set(far.map(({ id }) => id)).size;
  const loss = `${lossAt(worst.distance).toFixed(1)} dB`;
  const object = worst.name ? `the object "${worst.name}"` : "the object";
  const among = count > 1 ? `, the most of ${count} objects that lose over ${UNREMARKABLE_LOSS_DB} dB` : "";
  const standard = layouts.every(isNamed);
  log.warn(
    {
      code: "distance-loss",
      element: worst.id,
      message: `a distance of ${Number(worst.distance.toPrecision(4))} takes ${loss} off ${object}${among}`,
      remedy: standard
        ? "Use --method bs2127, in which distance leaves the level alone."
        : "Use --method bs2127 on a named layout, where distance leaves the level alone, or raise it with --object-gain.",
    },
    count,
  );
}
