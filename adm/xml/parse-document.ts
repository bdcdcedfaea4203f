import { FindingLog } from "../../findings/log.js";
import type { XmlBytes } from "../bw64/xml-chunks.js";
import type { AdmDocument } from "../model/document.js";
import { decodeText } from "./decode-text.js";
import { DocumentBuilder, type Respell } from "./document-builder.js";
import { locateAdm } from "./locate-adm.js";
import { checkEpilogue } from "./stray-text.js";
import { AdmInDoubt, StreamParser } from "./stream-parser.js";

class ImproperFraction extends Error {}

/** Nothing past this much text after the root element is looked at. */
const LONGEST_EPILOGUE = 1 << 16;

export interface ParsedDocument {
  readonly document: AdmDocument;
  /** Whether times of the form `ss.nSd` had to be read as decimals. */
  readonly fractionsAreDecimal: boolean;
  /** Whether it is a frame of Serial ADM. */
  readonly isFrame: boolean;
  /** Whether the bytes are UTF-8 with no padding, which every reader takes. */
  readonly isPlainText: boolean;
  readonly hasGainUnit: boolean;
  /** IDs of the elements that were left out, or lost blocks, through errors that the log has collected. */
  readonly damaged: ReadonlySet<string>;
}

/** What one pass finds out that makes it start again. */
interface Reading {
  readonly fractionsAreDecimal: boolean;
  readonly ordinal?: number;
}

async function parse(bytes: XmlBytes, log: FindingLog, respell: Respell, reading: Reading): Promise<ParsedDocument> {
  const { fractionsAreDecimal, ordinal } = reading;
  const onImproperFraction = () => {
    throw new ImproperFraction();
  };
  // Kept apart until the pass is through, so that starting again counts nothing twice.
  const repairs = new FindingLog();
  const builder = new DocumentBuilder({ fractionsAreDecimal, onImproperFraction }, { errors: log, repairs }, respell);
  const parser = new StreamParser(builder, ordinal);
  const encodings: string[] = [];
  try {
    for await (const text of decodeText(bytes(), repairs, (encoding) => encodings.push(encoding))) {
      // The rest is still read, so that compressed XML meets its checksum and its limit.
      if (parser.epilogue.length <= LONGEST_EPILOGUE) parser.write(text);
    }
    const document = parser.finish();
    const { isFrame, epilogue, otherDocuments } = parser;
    const nextFrames = isFrame && /<(\w+:)?frame[\s>]/.test(epilogue);
    if (!nextFrames) checkEpilogue(epilogue.slice(0, LONGEST_EPILOGUE), repairs);
    for (const repair of repairs.findings) log.repair(repair, repair.count);
    if (otherDocuments > 0 || nextFrames) {
      log.warn({
        code: "documents-ignored",
        message: `the XML holds more than one ${isFrame ? "frame" : "audioFormatExtended"}; only the first with content is read`,
        remedy: "To use another, give it on its own.",
      });
    }
    const isPlainText = encodings[0] === "utf-8" && !epilogue.includes("\0");
    return {
      document,
      fractionsAreDecimal,
      isFrame,
      isPlainText,
      hasGainUnit: builder.context.hasGainUnit ?? false,
      damaged: new Set(builder.damaged.keys()),
    };
  } catch (error) {
    if (error instanceof ImproperFraction) return parse(bytes, log, respell, { ...reading, fractionsAreDecimal: true });
    if (!(error instanceof AdmInDoubt)) throw error;
    return parse(bytes, log, respell, { ...reading, ordinal: await locateAdm(decodeText(bytes(), repairs)) });
  }
}

/** Reads the document as it is written, but for what `respell` changes; the other repairs come after. */
export function parseDocument(bytes: XmlBytes, log: FindingLog, respell: Respell = () => []): Promise<ParsedDocument> {
  return parse(bytes, log, respell, { fractionsAreDecimal: false });
}
