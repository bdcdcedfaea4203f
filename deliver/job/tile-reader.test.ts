import { expect, it } from "vitest";
import { TILE, Workspace } from "../../render/kernels/workspace.js";
import { TileReader } from "./tile-reader.js";

it("lets the source pause the render past the end of the audio, and gives silence there", async () => {
  const workspace = new Workspace();
  const asked = [];
  const source = {
    async read(target) {
      asked.push(target.length);
      target.fill(1);
    },
  };
  const format = { sampleFormat: "s16", sampleRate: 48000, channelCount: 1, channelMask: 0 };
  const reader = new TileReader(workspace, source, { format, dataOffset: 0, frameCount: TILE });
  await reader.read(0, 1);
  const pause = reader.read(1, 1);
  expect(pause).toBeInstanceOf(Promise);
  await pause;
  expect(asked).toEqual([2 * TILE, 0]);
  expect(workspace.u8.subarray(reader.addressOf(0), reader.addressOf(1))).toEqual(new Uint8Array(2 * TILE));
});
