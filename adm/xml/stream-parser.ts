// Streams XML text into a DocumentBuilder. No more than one element of the document is held as a tree at a time.
import { PeriphonError } from "../../findings/finding.js";
import type { AdmDocument } from "../model/document.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { localName, type XmlElement } from "../model/xml-element.js";
import { BlockTemplates } from "./block-templates.js";
import type { DocumentBuilder } from "./document-builder.js";
import { strangeSteps } from "./locate-adm.js";
import { isStandardNamespace, type Tag, TagReader } from "./tag-reader.js";

const BLOCK_END = /<\/(?:[\w.-]+:)?audioBlockFormat\s*>/g;
/** Text after the last whole block of a piece waits for the next piece, up to this length. */
const LONGEST_HELD_TEXT = 1 << 14;

/** The first audioFormatExtended is empty or in a strange place, so a later one may be the document's own. */
export class AdmInDoubt extends Error {}

type Builder = Pick<
  DocumentBuilder,
  "context" | "document" | "table" | "channelType" | "beginChannel" | "addBlock" | "addElement" | "finish"
>;

export class StreamParser {
  /** Whether the ADM is that of a Serial ADM frame. */
  isFrame = false;
  /** Further audioFormatExtended elements in standard places, which are kept but not read. */
  otherDocuments = 0;
  readonly #reader: TagReader;
  readonly #templates: BlockTemplates;
  readonly #open: XmlElement[] = [];
  #envelope: XmlElement | undefined;
  /** How many elements are open just inside audioFormatExtended; 0 outside it. */
  #admDepth = 0;
  #admNamespace: string | undefined;
  #admIsEmpty = true;
  #candidatesSeen = 0;
  #held = "";
  #elementsHeld = 0;
  /** Whether the last thing parsed was the end of an Objects block. */
  #afterBlock = false;
  #lastBlock: ReturnType<DocumentBuilder["addBlock"]>;
  /** Children and grandchildren of audioFormatExtended that have been closed. */
  #outerElementsClosed = 0;

  /** `ordinal` says which audioFormatExtended to read; by default the first, if there is no doubt about it. */
  constructor(
    private readonly builder: Builder,
    private readonly ordinal?: number,
  ) {
    this.#templates = new BlockTemplates(builder.context.fractionsAreDecimal);
    this.#reader = new TagReader(
      { open: (tag) => this.#openElement(tag), close: () => this.#closeElement(), text: (text) => this.#addText(text) },
      () => this.#templates.lineBreaks,
    );
  }

  /** What has followed the root element so far. */
  get epilogue(): string {
    return this.#reader.epilogue ?? "";
  }

  write(piece: string): void {
    const text = this.#held + piece;
    let position = 0;
    this.#held = "";
    while (position < text.length) {
      if (this.#afterBlock) position = this.#templates.readRun(text, position, this.builder.table);
      BLOCK_END.lastIndex = position;
      if (!BLOCK_END.test(text)) {
        if (text.length - position < LONGEST_HELD_TEXT) this.#held = text.slice(position);
        else {
          this.#feed(text.slice(position));
          // A block may have ended within this text, but not at its end.
          this.#afterBlock = false;
        }
        return;
      }
      const end = BLOCK_END.lastIndex;
      this.#feedThroughBlock(text.slice(position, end));
      position = end;
    }
  }

  finish(): AdmDocument {
    this.#feed(this.#held);
    this.#reader.end();
    if (this.#admNamespace === undefined) {
      throw new PeriphonError({
        code: "xml-not-adm",
        message: "the XML holds no audioFormatExtended element, so no ADM metadata",
        remedy: "Give the metadata with --adm file.xml, or name the channels with --input-layout.",
      });
    }
    return { ...this.builder.document, envelope: this.#envelope };
  }

  #feed(text: string): void {
    this.#afterBlock = false;
    this.#lastBlock = undefined;
    this.#reader.write(text);
  }

  /** `text` ends with what looks like the end tag of a block; in a comment or a vendor's subtree it is not. */
  #feedThroughBlock(text: string): void {
    const followsBlock = this.#afterBlock;
    const tagStart = text.lastIndexOf("<");
    const closedBefore = this.#outerElementsClosed;
    this.#feed(text.slice(0, tagStart));
    const isOneBlock = followsBlock && this.#outerElementsClosed === closedBefore;
    this.#feed(text.slice(tagStart));
    if (this.#lastBlock && isOneBlock) this.#templates.learn(text, this.#lastBlock.row, this.#lastBlock.shape);
  }

  #isAdmNamespace(namespace: string): boolean {
    return namespace === this.#admNamespace || isStandardNamespace(namespace);
  }

  /** An attribute with the prefix of ADM's own namespace means the same as one without. */
  #admAttributes({ attributes }: Tag): Record<string, string> {
    const own = { ...attributes };
    for (const name in attributes) {
      const local = localName(name);
      if (local === name || local in attributes) continue;
      if (this.#reader.namespaceOf(name.slice(0, name.indexOf(":"))) !== this.#admNamespace) continue;
      own[local] = attributes[name] ?? "";
      delete own[name];
    }
    return own;
  }

  #openElement(tag: Tag): void {
    if (++this.#elementsHeld > LIMITS.xmlElements)
      throw limitExceeded("the number of XML elements in one place", LIMITS.xmlElements, this.#reader.place);
    const isAdm = this.#admDepth > 0 && !this.#open.at(-1)?.foreign && this.#isAdmNamespace(tag.namespace);
    const element: XmlElement = isAdm
      ? { name: tag.local, attributes: this.#admAttributes(tag), children: [] }
      : { name: tag.name, attributes: { ...tag.attributes }, children: [], foreign: true };
    this.#open.push(element);
    this.#envelope ??= element;
    if (tag.local === "audioFormatExtended") this.#meetCandidate(tag, element);
    else if (isAdm && tag.local === "audioChannelFormat" && this.#open.length === this.#admDepth + 1)
      this.builder.beginChannel(element);
  }

  #meetCandidate(tag: Tag, element: XmlElement): void {
    const { path } = this.#reader;
    const inStandardPlace = strangeSteps(path) === 0;
    if (this.#candidatesSeen++ !== (this.ordinal ?? 0)) {
      if (inStandardPlace) this.otherDocuments++;
      return;
    }
    if (this.ordinal === undefined && !inStandardPlace) throw new AdmInDoubt();
    this.#admDepth = path.length;
    this.#admNamespace = tag.namespace;
    this.isFrame = path.some(({ local }) => local === "frame");
    delete element.foreign;
  }

  #closeElement(): void {
    const element = this.#open.pop();
    if (!element) return;
    const parent = this.#open.at(-1);
    const depthInAdm = this.#admDepth > 0 ? this.#open.length + 1 - this.#admDepth : -1;
    if (element.children.some((child) => typeof child !== "string") || depthInAdm === 0) {
      element.children = element.children.filter((child) => typeof child !== "string" || child.trim() !== "");
    }
    if (depthInAdm === 1) this.#admIsEmpty = false;
    if (depthInAdm === 0 && this.#admIsEmpty && this.ordinal === undefined) throw new AdmInDoubt();
    if (depthInAdm <= 2) this.#outerElementsClosed++;
    const isBlock = !element.foreign && element.name === "audioBlockFormat" && parent?.name === "audioChannelFormat";
    if (depthInAdm === 2 && isBlock) {
      this.#lastBlock = this.builder.addBlock(element);
      this.#afterBlock = this.builder.channelType === "Objects";
      this.#elementsHeld = 0;
    } else if (depthInAdm === 1 && this.builder.addElement(element)) this.#elementsHeld = 0;
    else parent?.children.push(element);
    if (depthInAdm === 0) {
      this.builder.finish(element);
      this.#admDepth = 0;
    }
  }

  #addText(text: string): void {
    const parent = this.#open.at(-1);
    if (!parent) return;
    const last = parent.children.at(-1);
    // The elements that are streamed away would leave their indentation behind.
    const depthInAdm = this.#admDepth > 0 ? this.#open.length - this.#admDepth : -1;
    if (depthInAdm === 0 || (depthInAdm === 1 && !parent.foreign && parent.name === "audioChannelFormat")) return;
    if (typeof last === "string") parent.children[parent.children.length - 1] = last + text;
    else parent.children.push(text);
  }
}
