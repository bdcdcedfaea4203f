import { join } from "node:path";
import { getLayout } from "../../layouts/named-layouts.js";
import { diffusionFixtures } from "../ambisonic/diffusion.js";
import { directionFixtures } from "../ambisonic/direction.js";
import { GAIN_FIXTURES } from "../ambisonic/gain-properties.js";
import { mirrorFixtures } from "../ambisonic/mirror.js";
import { noStepFixture } from "../ambisonic/sweeps.js";
import { binauralFixtures } from "../binaural/fixtures.js";
import type { Fixture } from "../fixture.js";
import { PAPER_RESULTS } from "../papers/paper-results.js";
import type { ParseFlags } from "./file-case.js";
import { type FoundFixtures, findFixtures } from "./find-fixtures.js";
import { readRowsFile, shippedFolder } from "./rows-file.js";

/** The content that the default method must render as the standard does. */
const SHARED_FIGURES = ["objects-polar-point", "objects-cartesian-point", "beds-common", "beds-custom", "hoa-decoders"];
/** A flat one, a common one and the densest. */
const SWEPT_LAYOUTS = ["0+2+0", "4+5+0", "9+10+3"];

export async function shippedFixtures(parse: ParseFlags): Promise<FoundFixtures> {
  const folder = shippedFolder();
  const { fixtures, ignored, inputs } = await findFixtures(folder, parse);
  const shared = await Promise.all(
    SHARED_FIGURES.map((name) =>
      readRowsFile(join(folder, "gains", `${name}.jsonl`), `as-standard/${name}`, "ambisonic"),
    ),
  );
  const papers = PAPER_RESULTS.map(({ name, shows, run }): Fixture => ({ suite: "papers", name, shows, run }));
  const ambisonic = [
    ...shared,
    ...GAIN_FIXTURES,
    noStepFixture(SWEPT_LAYOUTS.map(getLayout)),
    ...diffusionFixtures(),
    ...directionFixtures(),
    ...mirrorFixtures(),
  ];
  return { fixtures: [...fixtures, ...ambisonic, ...binauralFixtures(), ...papers], ignored, inputs };
}
