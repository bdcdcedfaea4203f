// ADM XML as it is written. The model cannot serve here: it fills in defaults, and a profile asks what is stated.
import { FindingLog } from "../../findings/log.js";
import type { AudioFormat } from "../bw64/audio-format.js";
import type { XmlBytes } from "../bw64/xml-chunks.js";
import { BlockTableBuilder } from "../model/block-table.js";
import { emptyDocument } from "../model/document.js";
import { canonicalId, FORMAT_TYPES, type FormatType, typeFromLabel } from "../model/ids.js";
import { childElements, createElement, localName, type XmlElement } from "../model/xml-element.js";
import { type ReadContext, SECONDS } from "../xml/codecs.js";
import { decodeText } from "../xml/decode-text.js";
import { locateAdm } from "../xml/locate-adm.js";
import { AdmInDoubt, StreamParser } from "../xml/stream-parser.js";

export interface WrittenAudio {
  readonly format: AudioFormat;
  readonly frameCount: number;
}

/** What stays of a channel's blocks once they have streamed past. */
export interface BlockRun {
  readonly first: XmlElement;
  /** A frame may start with a block that has no times, and only gives the values to ramp from. */
  readonly firstTimed: XmlElement | undefined;
  readonly last: XmlElement;
  readonly count: number;
}

export const idOf = ({ name, attributes }: XmlElement): string =>
  canonicalId(attributes[`${name}ID`] ?? attributes.UID ?? "");

/** The type that an ID such as AP_00031001 carries. */
export const typeOfId = (id: string): FormatType | undefined => typeFromLabel(id.slice(3, 7));

export function typeOf(element: XmlElement): FormatType | undefined {
  const { typeLabel = "", typeDefinition = "" } = element.attributes;
  return (
    typeFromLabel(typeLabel) ?? FORMAT_TYPES.find((type) => type === typeDefinition.trim()) ?? typeOfId(idOf(element))
  );
}

export class WrittenDocument {
  /** audioFormatExtended, with all but the blocks. */
  readonly root = createElement("audioFormatExtended");
  /** The XML around it. */
  envelope: XmlElement | undefined;
  readonly blocks = new Map<XmlElement, BlockRun>();
  readonly #byId = new Map<string, XmlElement>();
  readonly #byName = new Map<string, XmlElement[]>();
  readonly context: ReadContext;

  constructor(
    readonly audio: WrittenAudio | undefined,
    fractionsAreDecimal: boolean,
  ) {
    this.context = { fractionsAreDecimal, onImproperFraction() {} };
  }

  add(element: XmlElement): void {
    this.root.children.push(element);
    if (element.foreign) return;
    if (!this.#byName.get(element.name)?.push(element)) this.#byName.set(element.name, [element]);
    if (idOf(element)) this.#byId.set(idOf(element), element);
  }

  all(name: string): readonly XmlElement[] {
    return name === this.root.name ? [this.root] : (this.#byName.get(name) ?? []);
  }

  /** Only what the file itself defines. */
  find(id: string | undefined): XmlElement | undefined {
    return this.#byId.get(id ?? "");
  }

  /** An attribute that holds a time; NaN if it is absent or is none. */
  seconds(element: XmlElement | undefined, name: string): number {
    return Number(SECONDS.parse(element?.attributes[name]?.trim() ?? "", this.context));
  }

  /** A part of a Serial ADM frame's header. */
  frameParts(name: string): XmlElement[] {
    const within = (element: XmlElement): XmlElement[] =>
      childElements(element).flatMap((child) => (localName(child.name) === name ? [child] : within(child)));
    return this.envelope ? within(this.envelope) : [];
  }
}

export interface BlockPlace {
  readonly document: WrittenDocument;
  readonly channel: XmlElement;
  /** Counted from 0. */
  readonly index: number;
  readonly previous: XmlElement | undefined;
}

/** Each block is shown to `onBlock` and then dropped, since a feature film has millions. */
async function readInto(
  written: WrittenDocument,
  bytes: XmlBytes,
  onBlock: (block: XmlElement, place: BlockPlace) => void,
  ordinal?: number,
): Promise<void> {
  let channel = written.root;
  const builder = {
    context: written.context,
    document: emptyDocument(),
    table: new BlockTableBuilder(),
    channelType: undefined,
    beginChannel(element: XmlElement) {
      channel = element;
    },
    addBlock(block: XmlElement) {
      const { first = block, firstTimed, last, count = 0 } = written.blocks.get(channel) ?? {};
      onBlock(block, { document: written, channel, index: count, previous: last });
      const timed = "rtime" in block.attributes || "lstart" in block.attributes ? block : undefined;
      written.blocks.set(channel, { first, firstTimed: firstTimed ?? timed, last: block, count: count + 1 });
      return undefined;
    },
    addElement(element: XmlElement) {
      written.add(element);
      return true;
    },
    finish({ attributes }: XmlElement) {
      written.root.attributes = attributes;
    },
  };
  const parser = new StreamParser(builder, ordinal);
  for await (const text of decodeText(bytes(), new FindingLog())) {
    if (parser.epilogue === "") parser.write(text);
  }
  written.envelope = parser.finish().envelope;
}

export async function readWritten(
  written: WrittenDocument,
  bytes: XmlBytes,
  onBlock: (block: XmlElement, place: BlockPlace) => void,
): Promise<void> {
  try {
    await readInto(written, bytes, onBlock);
  } catch (error) {
    // The doubt arises before any element has been taken.
    if (!(error instanceof AdmInDoubt)) throw error;
    await readInto(written, bytes, onBlock, await locateAdm(decodeText(bytes(), new FindingLog())));
  }
}
