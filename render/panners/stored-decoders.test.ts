import { expect, test } from "vitest";
import { getLayout, listLayouts } from "../../layouts/named-layouts.js";
import { STORED_DECODERS } from "./decoders.generated.js";
import { DECODER_USES, designDecoder, designKey } from "./layout-decoders.js";
import { decoderFor } from "./stored-decoders.js";

test.each(
  listLayouts()
    .filter(({ name }) => name !== "mono")
    .map(({ name }) => name),
)("the stored decoders of %s equal a fresh design", (name) => {
  const layout = getLayout(name);
  for (const use of DECODER_USES) {
    expect(STORED_DECODERS.has(designKey(use, layout))).toBe(true);
    for (const order of [2, 5, 6]) expect(decoderFor(use, layout, order)).toEqual(designDecoder(use, layout, order));
  }
});

test.each(DECODER_USES)("a moved loudspeaker gets its own %s decoder", (use) => {
  const layout = getLayout("4+5+0");
  const channels = layout.channels.with(4, { ...layout.channels[4], real: { azimuth: 111, elevation: 0 } });
  const moved = { ...layout, channels };
  expect(decoderFor(use, moved, 3)).toEqual(designDecoder(use, moved, 3));
  expect(decoderFor(use, moved, 3)).not.toEqual(decoderFor(use, layout, 3));
});
