// From the bytes of a frame to its header, its elements and its blocks.
import { FindingLog } from "../../findings/log.js";
import type { AdmDocument } from "../model/document.js";
import { repairDuplicates } from "../repairs/duplicates.js";
import { parseDocument } from "../xml/parse-document.js";
import { respell } from "../xml/spelling.js";
import { frameDamaged } from "./carrier.js";
import { type BlockRun, frameBlocksOf, runOf } from "./frame-block.js";
import { type FrameFormat, type FrameHeader, frameFormatOf, frameHeaderOf } from "./frame-header.js";
import { BlockPatterns, type FrameTemplate, learnFrame } from "./frame-template.js";

/** All of a frame but its times and blocks. Frames that share this share the very object. */
export interface FrameBody extends Omit<FrameHeader, "format"> {
  /** Its blocks are those of the first such frame. */
  readonly document: AdmDocument;
}

export interface Frame {
  readonly format: FrameFormat;
  readonly body: FrameBody;
  /** By channel. */
  readonly runs: ReadonlyMap<string, BlockRun>;
}

/** The parts of divided frames come in turn, each with its own text. */
const MOST_TEMPLATES = 16;

export class FrameReader {
  readonly #decoder = new TextDecoder();
  readonly #patterns = new BlockPatterns();
  readonly #known: { template: FrameTemplate; frame: Frame }[] = [];
  #last: { bytes: Uint8Array; frame: Frame } | undefined;

  constructor(private readonly log: FindingLog) {}

  /** Throws if the frame is damaged. */
  async read(bytes: Uint8Array): Promise<Frame> {
    if (bytes !== this.#last?.bytes) {
      const text = this.#decoder.decode(bytes);
      this.#last = { bytes, frame: this.#match(text) ?? (await this.#parse(bytes, text)) };
    }
    return this.#last.frame;
  }

  #match(text: string): Frame | undefined {
    for (const [index, { template, frame }] of this.#known.entries()) {
      const found = template(text);
      if (!found) continue;
      if (index > 0) this.#known.unshift(...this.#known.splice(index, 1));
      const runs = new Map(frame.runs);
      for (const { id, blocks } of found.channels) runs.set(id, runOf(blocks, id));
      return { format: frameFormatOf(found.format), body: frame.body, runs };
    }
    return undefined;
  }

  async #parse(bytes: Uint8Array, text: string): Promise<Frame> {
    // Kept apart, so that a damaged frame leaves nothing behind, and a repair that strict mode refuses is no damage.
    const notes = new FindingLog();
    async function* pieces() {
      yield bytes;
    }
    const { document, isFrame, fractionsAreDecimal } = await parseDocument(pieces, notes, respell);
    if (!isFrame) throw frameDamaged("the XML is a whole ADM document, not a frame of Serial ADM");
    const { format, ...header } = frameHeaderOf(document);
    const written = document.channels.map((channel) => {
      const { id, type } = channel;
      return { id, key: `${id} ${type}`, blocks: frameBlocksOf(channel) };
    });
    repairDuplicates(document, notes);
    const blocks = new Map(written.flatMap(({ id, blocks }) => (blocks.length > 0 ? [[id, blocks]] : [])));
    const runs = document.channels.map(
      (each) => [each.id, runOf(blocks.get(each.id) ?? frameBlocksOf(each), each.id)] as const,
    );
    const frame = { format: frameFormatOf(format), body: { ...header, document }, runs: new Map(runs) };
    const isPlain = !fractionsAreDecimal && written.length === runs.length;
    const template = isPlain && learnFrame(text, format, written, this.#patterns);
    if (template && this.#known.unshift({ template, frame }) > MOST_TEMPLATES) this.#known.pop();
    if (fractionsAreDecimal) notes.repair(TIMES_DECIMAL);
    for (const note of notes.findings) this.log[note.severity === "repair" ? "repair" : "warn"](note, note.count);
    return frame;
  }
}

const TIMES_DECIMAL = {
  code: "times-decimal",
  message:
    "times such as 37.99362S48000 count more samples than a second has, so those of that frame are read as decimals",
  remedy: "Run periphon repair to write them as decimals.",
};
