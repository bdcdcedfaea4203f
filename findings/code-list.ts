// Every code, with its severity and meaning as "severity: meaning". The docs' table is made from this.

import { ATMOS } from "./codes/atmos.js";
import { BATCHES } from "./codes/batches.js";
import { CONFORMANCE } from "./codes/conformance.js";
import { CONTAINER } from "./codes/container.js";
import { CONTENT } from "./codes/content.js";
import { DELIVERY } from "./codes/delivery.js";
import { HEADPHONES } from "./codes/headphones.js";
import { LAYOUTS } from "./codes/layouts.js";
import { METADATA } from "./codes/metadata.js";
import { RUNNING } from "./codes/running.js";
import { STRUCTURE } from "./codes/structure.js";
import { TIMING } from "./codes/timing.js";
import { VALUES } from "./codes/values.js";
import { VIEWER } from "./codes/viewer.js";

export const CODES = {
  Running: RUNNING,
  Container: CONTAINER,
  "Finding the metadata": METADATA,
  "XML and values": VALUES,
  Timing: TIMING,
  Structure: STRUCTURE,
  "Choosing and rendering content": CONTENT,
  "Layouts and panners": LAYOUTS,
  Headphones: HEADPHONES,
  "Delivery and loudness": DELIVERY,
  "Atmos masters and profiles": ATMOS,
  Conformance: CONFORMANCE,
  "Batches and queues": BATCHES,
  Viewer: VIEWER,
};

type KeysOf<Section> = Section extends unknown ? keyof Section : never;

/** The codes of this release. Later ones add more, so any string may be compared with it or assigned to it. */
export type FindingCode = KeysOf<(typeof CODES)[keyof typeof CODES]> | (string & Record<never, never>);
