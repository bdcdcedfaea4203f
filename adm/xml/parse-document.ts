import type { FindingLog } from "../../findings/log.js";
import type { AdmDocument } from "../model/document.js";
import { decodeText } from "./decode-text.js";
import { DocumentBuilder, type Respell } from "./document-builder.js";
import { StreamParser } from "./stream-parser.js";

/** Starts the XML's bytes from the beginning each time it is called. */
export type XmlBytes = () => AsyncIterable<Uint8Array>;

class ImproperFraction extends Error {}

export interface ParsedDocument {
  readonly document: AdmDocument;
  /** Whether times of the form `ss.nSd` had to be read as decimals. */
  readonly fractionsAreDecimal: boolean;
}

async function parse(
  bytes: XmlBytes,
  log: FindingLog,
  respell: Respell,
  fractionsAreDecimal: boolean,
): Promise<ParsedDocument> {
  const onImproperFraction = () => {
    throw new ImproperFraction();
  };
  const parser = new StreamParser(new DocumentBuilder({ fractionsAreDecimal, onImproperFraction }, log, respell));
  for await (const text of decodeText(bytes())) parser.write(text);
  return { document: parser.finish(), fractionsAreDecimal };
}

/** Reads the document as it is written; the repairs come after. */
export async function parseDocument(
  bytes: XmlBytes,
  log: FindingLog,
  respell: Respell = () => false,
): Promise<ParsedDocument> {
  try {
    return await parse(bytes, log, respell, false);
  } catch (error) {
    if (error instanceof ImproperFraction) return parse(bytes, log, respell, true);
    throw error;
  }
}
