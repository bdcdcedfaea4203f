import { at } from "../../findings/expect.js";
import { PeriphonError } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import type { HoaComponent, HoaItem, ItemContext } from "./item.js";
import type { FedSlot } from "./matrix.js";

function invalid(element: string, message: string): PeriphonError {
  return new PeriphonError({
    code: "hoa-invalid",
    element,
    message,
    remedy: "Give each channel of the pack its own order and degree, and all of them one normalization.",
  });
}

const blocksOf = ({ channel }: FedSlot) => (channel.type === "HOA" ? channel.blocks : []);

function component(slot: FedSlot): HoaComponent {
  const { id } = slot.channel;
  const blocks = blocksOf(slot);
  const { order, degree } = blocks[0] ?? {};
  if (blocks.some(({ equation }) => equation)) {
    const remedy = "Describe the channel by its order, degree and normalization alone.";
    throw new PeriphonError({
      code: "hoa-unrenderable",
      element: id,
      message: "an HOA equation cannot be rendered",
      remedy,
    });
  }
  if (order === undefined || degree === undefined) throw invalid(id, "the HOA channel has no order or no degree");
  if (order > LIMITS.hoaOrder) throw limitExceeded(`the HOA order, ${order},`, LIMITS.hoaOrder, id);
  if (Math.abs(degree) > order) throw invalid(id, `there is no harmonic of order ${order} and degree ${degree}`);
  if (blocks.some((block) => block.order !== order || block.degree !== degree)) {
    throw invalid(id, "its order or degree changes from block to block");
  }
  return { order, degree, inputs: slot.inputs, blocks };
}

/** All channels of one HOA pack, which are decoded together. */
export function hoaItem(slots: readonly FedSlot[], context: ItemContext, log: FindingLog): HoaItem {
  const { id, name } = at(at(slots, 0).packs, 0);
  const components = slots.map(component);
  if (new Set(components.map(({ order, degree }) => `${order},${degree}`)).size < components.length) {
    throw invalid(id, "an order and degree occur twice in the pack");
  }
  const settings = slots.map((slot) => [...slot.packs, ...blocksOf(slot)]);
  const normalizations = new Set(
    settings.flatMap((path) => {
      const stated = path.flatMap(({ normalization }) => normalization ?? []);
      return stated.length > 0 ? stated : ["SN3D" as const];
    }),
  );
  const [normalization = "SN3D"] = normalizations;
  if (normalizations.size > 1)
    throw invalid(id, `the pack mixes the normalizations ${[...normalizations].join(" and ")}`);
  if (normalization === "FuMa" && components.some(({ order }) => order > 3))
    throw invalid(id, "FuMa is defined only up to order 3");
  if (settings.flat().some(({ nfcRefDist, screenRef }) => nfcRefDist || screenRef)) {
    log.warn({
      code: "hoa-parameter-ignored",
      element: id,
      message: "nfcRefDist and screenRef are ignored for HOA, as in the reference renderer",
      remedy: "Apply near-field compensation and screen scaling before rendering, if they matter.",
    });
  }
  return { ...context, type: "HOA", id, name, normalization, components };
}
