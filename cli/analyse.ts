import { extname } from "node:path";
import { type Command, Option } from "@commander-js/extra-typings";
import { writeAtomically } from "../adm/node/atomic-output.js";
import { guardReport } from "../adm/node/replace-guard.js";
import { drawFigure } from "../conformance/analysis/figure.js";
import { drawPage } from "../conformance/analysis/page.js";
import { summarise } from "../conformance/analysis/summary.js";
import { MEASURE_NAMES, type MeasureName, type Survey, surveyPanners } from "../conformance/analysis/survey.js";
import { describeRegion, tableRows } from "../conformance/analysis/table.js";
import { chooseLayouts, LAYOUT_FLAGS } from "../deliver/node/options.js";
import { quoted } from "../findings/describe.js";
import { at } from "../findings/expect.js";
import { UsageError } from "../findings/finding.js";
import type { Layout } from "../layouts/layout.js";
import { getLayout } from "../layouts/named-layouts.js";
import { pannerNames } from "../render/panners/create-panner.js";
import { addFlags, collect } from "./flags.js";
import { formatTable, printFindings, printJson, printResult } from "./print.js";

const misuse = (message: string, remedy: string) => new UsageError({ code: "usage", message, remedy });

/** What to write to the output, which its extension decides. */
function drawingFor(output: string | undefined, measure: MeasureName | undefined): (survey: Survey) => string {
  const extension = extname(output ?? "").toLowerCase();
  if (extension === ".svg") return (survey) => `${drawFigure(survey, measure ?? "spread")}\n`;
  if (measure) throw misuse("--measure picks the figure of an SVG", "Add -o map.svg; an HTML page has them all.");
  if (output === undefined || extension === ".html" || extension === ".htm") return drawPage;
  throw misuse(`cannot tell what to write to ${quoted(output)}`, "End its name in .html or .svg.");
}

export function define(command: Command): void {
  const layoutFlags = addFlags(command, LAYOUT_FLAGS);
  command
    .option("--panner <name>", "a panner, as name:key=value,…; repeat for several (default: six common ones)", collect)
    .option("-o, --output <file>", "write every map to an .html page, or one to an .svg")
    .addOption(new Option("--measure <name>", "what the SVG shows (default: spread)").choices(MEASURE_NAMES))
    .option("--force", "let the output replace audio")
    .option("--json", "print JSON")
    .addHelpText("after", `\nPanners: ${pannerNames().join(", ")}`)
    .action(async ({ panner, output, measure, force, json }) => {
      const draw = drawingFor(output, measure);
      const { layout: layouts, priorFindings, protect } = await chooseLayouts(layoutFlags());
      if (layouts.length > 1) throw misuse("analyse takes one layout", "Run it once for each.");
      printFindings(priorFindings);
      const layout = at<string | Layout>(layouts, 0);
      const survey = surveyPanners(typeof layout === "string" ? getLayout(layout) : layout, panner);
      if (measure === "deviation" && survey.subjects.length < 2) {
        throw misuse("one panner cannot deviate from the median", "Name two or more with --panner.");
      }
      if (output !== undefined) {
        await guardReport(output, protect, force);
        const bytes = new TextEncoder().encode(draw(survey));
        await writeAtomically(output, protect, (sink) => sink.write(bytes, 0));
      }
      const analysis = summarise(survey);
      if (json) printJson({ version: 1, ...analysis });
      else printResult(`${analysis.layout}, ${describeRegion(analysis)}\n\n${formatTable(tableRows(analysis))}`);
    });
}
