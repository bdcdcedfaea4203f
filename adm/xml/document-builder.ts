// Turns the children of audioFormatExtended, as they arrive, into the model.
import type * as z from "zod/mini";
import { PeriphonError, type Problem } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { type BlockShape, type BlockTable, BlockTableBuilder, blockIdAt, shapeAt } from "../model/block-table.js";
import * as blocks from "../model/blocks.js";
import * as model from "../model/document.js";
import { canonicalId, type FormatType } from "../model/ids.js";
import { validateShape } from "../model/validate-shape.js";
import { childrenNamed, textOf, type XmlElement } from "../model/xml-element.js";
import type { ReadContext } from "./codecs.js";
import { typeOf } from "./compound-fields.js";
import { readFields, takeAttribute, type Values } from "./fields.js";
import { BLOCK_FIELDS, ELEMENT_FIELDS } from "./mapping.js";

/**
 * May respell an element in place before it is read, and lists the repairs. It sees each child of audioFormatExtended,
 * each block, and a channel both before its blocks and after. Blocks that differ only in the numbers of the block table
 * must be respelt alike, since only the first of them comes this way.
 */
export type Respell = (element: XmlElement, channelType?: FormatType) => readonly Problem[];

const idOf = ({ name, attributes }: XmlElement): string | undefined =>
  canonicalId(attributes[`${name}ID`] ?? attributes.UID ?? "") || undefined;

const BLOCK_SCHEMAS = {
  DirectSpeakers: blocks.directSpeakersBlockSchema,
  HOA: blocks.hoaBlockSchema,
  Matrix: blocks.matrixBlockSchema,
  Binaural: blocks.binauralBlockSchema,
};

const XML_NAMES = new Map([
  ["id", "an ID"],
  ["horizontal", "screenEdgeLock on azimuth or X"],
  ["vertical", "screenEdgeLock on elevation or Z"],
  ["inputChannelId", "a coefficient's channel"],
]);

/** A field of the model, as the writer of the XML knows it. */
function xmlNameOf(path: readonly PropertyKey[]): string {
  const name = path.findLast((key) => typeof key === "string") ?? "";
  return XML_NAMES.get(name) ?? (/[iI]ds?$/.test(name) ? "a reference" : name);
}

export class DocumentBuilder {
  readonly document = model.emptyDocument();
  readonly table = new BlockTableBuilder();
  /** The type of the channel whose blocks are arriving. */
  channelType: FormatType | undefined;
  #channelId: string | undefined;
  #blocks: Values[] = [];
  readonly damaged = new Map<string, Problem>();

  constructor(
    readonly context: ReadContext,
    private readonly logs: { readonly errors: FindingLog; readonly repairs: FindingLog },
    private readonly respell: Respell,
  ) {}

  beginChannel(element: XmlElement): void {
    this.#channelId = idOf(element);
    this.#report(this.respell(element), this.#channelId);
    this.channelType = this.#attempt(this.#channelId ?? element.name, () => typeOf(element, this.context));
  }

  /** Returns what an Objects block became, so that its text can serve as a template for others. */
  addBlock(element: XmlElement): { row: Float64Array; shape: BlockShape } | undefined {
    const type = this.channelType;
    if (!type) return undefined;
    const owner = idOf(element) ?? this.#channelId;
    const respelt = this.respell(element, type);
    return this.#attempt(owner, () => {
      const values = readFields(BLOCK_FIELDS[type], element, this.context);
      if (type === "Objects") {
        const block = validateShape(blocks.objectsBlockSchema, values, owner, xmlNameOf);
        return this.table.add(respelt.length > 0 ? { ...block, respelt } : block);
      }
      this.#report(respelt, owner);
      this.#blocks.push(validateShape(BLOCK_SCHEMAS[type], values, owner, xmlNameOf));
      return undefined;
    });
  }

  /** Returns false for an element that the model does not interpret. */
  addElement(element: XmlElement): boolean {
    if (element.foreign) return false;
    const { document } = this;
    switch (element.name) {
      case "audioProgramme":
        return this.#add(element, element.name, model.programmeSchema, document.programmes);
      case "audioContent":
        return this.#add(element, element.name, model.contentSchema, document.contents);
      case "audioObject":
        return this.#add(element, element.name, model.objectSchema, document.objects);
      case "audioPackFormat":
        return this.#add(element, element.name, model.packSchema, document.packs);
      case "audioChannelFormat": {
        const read = this.channelType === "Objects" ? this.#finishTable() : this.#blocks;
        this.#blocks = [];
        this.channelType = undefined;
        return this.#add(element, element.name, model.channelSchema, document.channels, { blocks: read });
      }
      case "audioStreamFormat":
        return this.#add(element, element.name, model.streamSchema, document.streams);
      case "audioTrackFormat":
        return this.#add(element, element.name, model.trackFormatSchema, document.trackFormats);
      case "audioTrackUID":
        return this.#add(element, element.name, model.trackUidSchema, document.trackUids);
      default:
        return false;
    }
  }

  /** Takes over what is left in audioFormatExtended, and leaves it empty but for its namespace declarations. */
  finish(root: XmlElement): void {
    const version = takeAttribute(root, "version")?.trim();
    if (version) this.document.version = version;
    if (this.damaged.size > 0) this.document.faults = this.damaged;
    const children = root.children.filter((child) => typeof child !== "string");
    if (children.length > 0) this.document.extra = { attributes: {}, children };
    root.children = [];
  }

  #report(repairs: readonly Problem[], element: string | undefined, count = 1): void {
    for (const repair of repairs) this.logs.repairs.repair({ ...repair, element }, count);
  }

  /** Blocks read from a template share its shape, so their repairs are counted by shape. */
  #finishTable(): BlockTable {
    const table = this.table.finish();
    if (!table.shapes.some(({ respelt }) => respelt)) return table;
    const uses = new Map<BlockShape, { first: number; count: number }>();
    for (let index = 0; index < table.length; index++) {
      const use = uses.get(shapeAt(table, index));
      if (use) use.count++;
      else uses.set(shapeAt(table, index), { first: index, count: 1 });
    }
    for (const [shape, { first, count }] of uses) {
      this.#report(shape.respelt ?? [], blockIdAt(table, first) ?? this.#channelId, count);
      delete shape.respelt;
    }
    return table;
  }

  #add<Schema extends z.ZodMiniType>(
    element: XmlElement,
    name: keyof typeof ELEMENT_FIELDS,
    schema: Schema,
    list: z.output<Schema>[],
    streamed: Values = {},
  ): true {
    this.#report(this.respell(element), idOf(element));
    const id = idOf(element) ?? name;
    const members = childrenNamed(element, "audioComplementaryObjectIDRef").map((each) => canonicalId(textOf(each)));
    this.#attempt(id, () => {
      const values = { ...readFields(ELEMENT_FIELDS[name], element, this.context), ...streamed };
      list.push(validateShape(schema, values, this.context.owner, xmlNameOf));
    });
    // Without the object that names them, its complementary objects would all play at once.
    const fault = this.damaged.get(id);
    if (fault) for (const member of members) this.damaged.set(member, this.damaged.get(member) ?? fault);
    return true;
  }

  /** A faulty element is reported, and left out if the log lets the reading go on. */
  #attempt<Result>(owner: string | undefined, read: () => Result): Result | undefined {
    this.context.owner = owner;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof PeriphonError)) throw error;
      this.logs.errors.error(error);
      const { code, element, message, remedy } = error;
      for (const id of [owner, this.channelType && this.#channelId])
        if (id && !this.damaged.has(id)) this.damaged.set(id, { code, element, message, remedy });
      return undefined;
    }
  }
}
