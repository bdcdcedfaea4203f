// One frame of Serial ADM (ITU-R BS.2125) with no audio, which `info` and `validate` read as it is written.
import { PeriphonError } from "../../findings/finding.js";
import type { ChnaRow } from "../bw64/chna.js";
import type { AdmDocument } from "../model/document.js";
import { buildsOnOthers, frameHeaderOf } from "../serial/frame-header.js";

export interface SerialFrame {
  readonly id: string | undefined;
  /** `header`, `full` or `all` for a frame that stands alone; `divided` or `intermediate` for one that does not. */
  readonly type: string | undefined;
  /** As written. */
  readonly start: string | undefined;
  readonly duration: string | undefined;
  /** From transportTrackFormat, which stands in for chna. */
  readonly rows: readonly ChnaRow[];
}

export const isPartialFrame = (frame: SerialFrame | undefined): boolean => buildsOnOthers(frame?.type);

export function frameWithoutAudio(): PeriphonError {
  return new PeriphonError({
    code: "serial-adm",
    message: "the file is a frame of Serial ADM, which holds no audio",
    remedy: "Give the audio as the input, and this frame, or a folder of frames, with --adm.",
  });
}

export const SXML_IGNORED = {
  code: "documents-ignored",
  element: "sxml",
  message: "the file has a whole ADM document, so its frames of Serial ADM are not read",
  remedy: "Check that both describe the same mix.",
};

export function serialFrameOf(document: AdmDocument): SerialFrame {
  const { format, transports } = frameHeaderOf(document);
  const { frameFormatID, type, start, duration } = format;
  return { id: frameFormatID, type: type?.trim(), start, duration, rows: transports.flatMap(({ rows }) => rows) };
}
