// Streams XML text into a DocumentBuilder. No more than one element of the document is held as a tree at a time.
import { SaxesParser, type SaxesTagPlain } from "saxes";
import { PeriphonError } from "../../findings/finding.js";
import { LIMITS, limitExceeded } from "../limits.js";
import type { AdmDocument } from "../model/document.js";
import { BlockTemplates } from "./block-templates.js";
import type { DocumentBuilder } from "./document-builder.js";
import { localName, type XmlElement } from "./element.js";

interface OpenElement {
  readonly element: XmlElement;
  /** URIs by prefix, with "" for the default namespace. */
  readonly namespaces: ReadonlyMap<string, string>;
}

const BLOCK_END = /<\/(?:[\w.-]+:)?audioBlockFormat\s*>/g;
const STANDARD_NAMESPACE = /^urn:(ebu:metadata-schema|metadata-schema:adm|itu:)/i;
/** Text after the last whole block of a piece waits for the next piece, up to this length. */
const LONGEST_HELD_TEXT = 1 << 14;

function malformed(message: string, line: number): PeriphonError {
  return new PeriphonError({
    code: "xml-malformed",
    element: `XML line ${line}`,
    message: `the XML is not well-formed: ${message}`,
    remedy: "Export the metadata again.",
  });
}

export class StreamParser {
  readonly #parser = new SaxesParser();
  readonly #templates: BlockTemplates;
  readonly #open: OpenElement[] = [];
  #envelope: XmlElement | undefined;
  /** How many elements are open just inside audioFormatExtended; 0 outside it. */
  #admDepth = 0;
  #admNamespace = "";
  #foundAdm = false;
  #finished = false;
  #held = "";
  /** Whether the last thing parsed was the end of an Objects block. */
  #afterBlock = false;
  #lastBlock: ReturnType<DocumentBuilder["addBlock"]>;
  #blocksSeen = 0;

  constructor(private readonly builder: DocumentBuilder) {
    this.#templates = new BlockTemplates(builder.context.fractionsAreDecimal);
    this.#parser.on("opentag", (tag) => this.#openElement(tag));
    this.#parser.on("closetag", () => this.#closeElement());
    this.#parser.on("text", (text) => this.#addText(text));
    this.#parser.on("cdata", (text) => this.#addText(text));
    this.#parser.on("doctype", () => {
      throw new PeriphonError({
        code: "xml-doctype",
        message: "the XML has a DOCTYPE, whose entities are never expanded",
        remedy: "Remove the DOCTYPE; ADM needs none.",
      });
    });
    this.#parser.on("error", ({ message }) => {
      // Whatever follows the root element is not part of the document.
      if (!this.#finished) throw malformed(message.replace(/^\d+:\d+: |\.$/g, ""), this.#line);
    });
  }

  get #line(): number {
    return this.#parser.line + this.#templates.lineBreaks;
  }

  write(piece: string): void {
    const text = this.#held + piece;
    let position = 0;
    this.#held = "";
    while (position < text.length && !this.#finished) {
      if (this.#afterBlock) position = this.#templates.readRun(text, position, this.builder.table);
      BLOCK_END.lastIndex = position;
      if (!BLOCK_END.test(text)) {
        if (text.length - position < LONGEST_HELD_TEXT) this.#held = text.slice(position);
        else this.#feed(text.slice(position));
        return;
      }
      const end = BLOCK_END.lastIndex;
      this.#feedThroughBlock(text.slice(position, end));
      position = end;
    }
  }

  finish(): AdmDocument {
    if (!this.#finished) this.#feed(this.#held);
    if (!this.#finished) {
      const inside = this.#open.at(-1)?.element.name;
      throw malformed(inside ? `it is cut short inside <${inside}>` : "it has no root element", this.#line);
    }
    if (!this.#foundAdm) {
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
    this.#parser.write(text);
  }

  /** `text` ends with what looks like the end tag of a block; in a comment or a vendor's subtree it is not. */
  #feedThroughBlock(text: string): void {
    const followsBlock = this.#afterBlock;
    const tagStart = text.lastIndexOf("<");
    const seenBefore = this.#blocksSeen;
    this.#feed(text.slice(0, tagStart));
    const isOneBlock = followsBlock && this.#blocksSeen === seenBefore && !text.includes("audioChannelFormat");
    this.#feed(text.slice(tagStart));
    if (this.#lastBlock && isOneBlock) this.#templates.learn(text, this.#lastBlock.row, this.#lastBlock.shape);
  }

  #openElement({ name, attributes }: SaxesTagPlain): void {
    if (this.#finished) return;
    if (this.#open.length >= LIMITS.xmlNesting) {
      throw limitExceeded("the nesting of the XML", LIMITS.xmlNesting, `XML line ${this.#line}`);
    }
    const parent = this.#open.at(-1);
    let namespaces = parent?.namespaces ?? new Map<string, string>();
    for (const [key, uri] of Object.entries(attributes)) {
      if (/^xmlns(:|$)/.test(key)) namespaces = new Map(namespaces).set(key.slice("xmlns:".length), uri);
    }
    const local = localName(name);
    const prefix = name.slice(0, Math.max(0, name.indexOf(":")));
    const namespace = namespaces.get(prefix) ?? prefix;
    const isAdm =
      this.#admDepth > 0 &&
      (this.#open.length === this.#admDepth || !parent?.element.foreign) &&
      (namespace === this.#admNamespace || namespace === "" || STANDARD_NAMESPACE.test(namespace));
    const element: XmlElement = { name: isAdm ? local : name, attributes: { ...attributes }, children: [] };
    if (!isAdm) element.foreign = true;
    this.#open.push({ element, namespaces });
    this.#envelope ??= element;
    if (local === "audioFormatExtended" && !this.#foundAdm) {
      this.#foundAdm = true;
      this.#admDepth = this.#open.length;
      this.#admNamespace = namespace;
      delete element.foreign;
    } else if (isAdm && local === "audioChannelFormat" && this.#open.length === this.#admDepth + 1) {
      this.builder.beginChannel(element);
    }
  }

  #closeElement(): void {
    const element = this.#finished ? undefined : this.#open.pop()?.element;
    if (!element) return;
    const parent = this.#open.at(-1)?.element;
    this.#finished = !parent;
    const depthInAdm = this.#admDepth > 0 ? this.#open.length + 1 - this.#admDepth : -1;
    if (element.children.some((child) => typeof child !== "string") || depthInAdm === 0) {
      element.children = element.children.filter((child) => typeof child !== "string" || child.trim() !== "");
    }
    if (
      depthInAdm === 2 &&
      !element.foreign &&
      element.name === "audioBlockFormat" &&
      parent?.name === "audioChannelFormat"
    ) {
      this.#blocksSeen++;
      this.#lastBlock = this.builder.addBlock(element);
      this.#afterBlock = this.builder.channelType === "Objects";
      return;
    }
    if (depthInAdm === 1 && this.builder.addElement(element)) return;
    if (depthInAdm === 0) {
      this.builder.finish(element);
      this.#admDepth = 0;
    }
    parent?.children.push(element);
  }

  #addText(text: string): void {
    const parent = this.#open.at(-1)?.element;
    if (!parent || this.#finished) return;
    const last = parent.children.at(-1);
    // The elements that are streamed away would leave their indentation behind.
    const streams =
      this.#admDepth > 0 && (this.#open.length === this.#admDepth || parent.name === "audioChannelFormat");
    if (streams) return;
    if (typeof last === "string") parent.children[parent.children.length - 1] = last + text;
    else parent.children.push(text);
  }
}
