// DirectSpeakers blocks that have a label but no position.
import type { FindingLog } from "../../findings/log.js";
import { labelDirection, plainLabel } from "../../layouts/labels.js";
import type { DirectSpeakersBlock } from "../model/blocks.js";
import { commonDefinitions } from "../model/common-definitions.js";
import { type AdmDocument, isLowFrequencyOnly } from "../model/document.js";
import { laterDefinitions } from "../model/later-definitions.js";

type Placement = Pick<DirectSpeakersBlock, "position" | "screenEdgeLock" | "cartesian">;

/** X, Y and Z of the left side of an Atmos bed, by what follows the side's letter. */
const ROOM_CORNERS = new Map<string, readonly [number, number, number]>([
  ["", [-1, 1, 0]],
  ["ss", [-1, 0, 0]],
  ["s", [-1, -1, 0]],
  ["rs", [-1, -1, 0]],
  ["tf", [-1, 1, 1]],
  ["ts", [-1, 0, 1]],
  ["tm", [-1, 0, 1]],
  ["tr", [-1, -1, 1]],
]);

const EVERYDAY_LABELS = new Map(
  Object.entries({
    L: "M+030",
    R: "M-030",
    C: "M+000",
    LS: "M+110",
    RS: "M-110",
    LSS: "M+090",
    RSS: "M-090",
    LRS: "M+135",
    RRS: "M-135",
  }),
);

function atmosPlacement(label: string): Placement | undefined {
  const room = (X: number, Y: number, Z: number) => ({ position: { X, Y, Z }, cartesian: true });
  if (/^RC_C$/i.test(label)) return room(0, 1, 0);
  if (/^RC_LFE$/i.test(label)) return room(-1, 1, -1);
  const [, side, rest = "none"] = /^rc_([lr])(.*)$/.exec(label.toLowerCase()) ?? [];
  const corner = ROOM_CORNERS.get(rest);
  return corner && room(side === "l" ? corner[0] : -corner[0], corner[1], corner[2]);
}

function standardPlacement(label: string): Placement | undefined {
  const plain = EVERYDAY_LABELS.get(label.toUpperCase()) ?? plainLabel(label);
  for (const channel of [...commonDefinitions().channels.values(), ...laterDefinitions().channels.values()]) {
    if (channel.type !== "DirectSpeakers") continue;
    const { speakerLabels: [common = ""] = [], position, screenEdgeLock, cartesian } = channel.blocks[0] ?? {};
    if (position && plainLabel(common) === plain) return structuredClone({ position, screenEdgeLock, cartesian });
  }
  const direction = labelDirection(plain);
  return direction && { position: { ...direction, distance: 1 } };
}

/** A block whose labels say nothing stays as it is; only a layout file that has such a label can place it. */
export function repairSpeakerPositions({ channels }: AdmDocument, log: FindingLog): void {
  for (const channel of channels) {
    if (channel.type !== "DirectSpeakers") continue;
    for (const block of channel.blocks.filter(({ position }) => !position)) {
      const labels = [...block.speakerLabels, ...(isLowFrequencyOnly(channel) ? ["LFE"] : [])];
      const placement = labels.map((label) => atmosPlacement(label) ?? standardPlacement(label)).find(Boolean);
      if (!placement) continue;
      Object.assign(block, { cartesian: undefined }, placement);
      log.repair({
        code: "position-missing",
        element: block.id ?? channel.id,
        message: "the loudspeaker has no position, so it takes the one that its label stands for",
        remedy: "Run periphon repair to write it.",
      });
    }
  }
}
