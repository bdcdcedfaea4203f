// The docs' tables of options and codes are made from the source. `npm run docs` writes them again.
import { expect, test } from "vitest";
import { codeOfRule, PROFILE_RULES } from "../adm/profiles/check-profile.js";
import { RENDER_FILE_OPTIONS, RENDER_FLAGS } from "../deliver/node/options.js";
import { CODES } from "../findings/code-list.js";
import { entriesOf, flagsOf, GROUPS } from "../settings/option.js";

const code = (text) => (text ? `\`${text}\`` : "");
/** The columns are padded as Biome pads them, so that a page is both up to date and formatted. */
function section(title, heads, rows) {
  const cells = [heads, ...rows].map((row) => row.map((cell) => cell.replaceAll("|", "\\|")));
  const widths = heads.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |\n`;
  const rule = widths.map((width) => "-".repeat(width));
  return `\n## ${title}\n\n${cells.toSpliced(1, 0, rule).map(line).join("")}`;
}
const sentence = (text) => text && `${text[0].toUpperCase()}${text.slice(1)}.`;

test("the table of options is up to date", async () => {
  const library = entriesOf(RENDER_FILE_OPTIONS);
  const entries = [...flagsOf(RENDER_FLAGS), ...library.filter(({ flag }) => !flag)];
  const cells = ({ flag, aliases = [], path, help, takes, repeats, default: usual }) => [
    [flag, ...aliases.map((alias) => `--${alias}`)].map(code).join(", "),
    code(path[0] in RENDER_FILE_OPTIONS && path.join(".")),
    [help, flag && takes && `takes ${takes}`, flag && repeats && "repeatable", usual && `default: ${usual}`]
      .filter(Boolean)
      .map(sentence)
      .join(" "),
  ];
  const sections = GROUPS.map((name) =>
    section(name, ["Flag", "Library", "Meaning"], entries.filter(({ group }) => group === name).map(cells)),
  );
  await expect(`# Options

These are the options of \`periphon render\` and \`renderFile\`. A job file's key is the long flag without its dashes. The
other commands take some of them, as their \`--help\` shows. \`npm run docs\` generates this page.
${sections.join("")}`).toMatchFileSnapshot("../docs/reference/options.md");
});

test("the table of codes is up to date", async () => {
  const sections = Object.entries(CODES).map(([title, codes]) => {
    const rows = Object.entries(codes).map(([name, text]) => [code(name), .../^(.*?): (.*)$/.exec(text).slice(1)]);
    return section(title, ["Code", "Severity", "Meaning"], rows);
  });
  await expect(`# Codes

Every message carries a stable code, which is also the \`code\` of a \`Finding\` or a \`PeriphonError\` in the library. An
\`error\` gives exit 1, and \`usage\` exit 2. A \`repair\` lets the work go on, unless \`--strict\` makes it an error. A
\`warning\` never stops the work. The [profiles' rules](profile-rules.md) have codes of their own.
\`npm run docs\` generates this page.
${sections.join("")}`).toMatchFileSnapshot("../docs/reference/codes.md");
});

test("the table of profile rules is up to date", async () => {
  const rows = (profile) =>
    PROFILE_RULES[profile].map((rule) => [
      code(codeOfRule(profile, rule)),
      `${rule.wants}${rule.isAdvice ? " (a warning)" : ""}`,
    ]);
  const [first, second] = ["emission:1", "emission:2"].map((profile) => rows(profile).slice(rows("emission:0").length));
  const most = (wants) => /\d+/.exec(wants)[0];
  const limits = first.map(([name, wants], index) => [name, most(wants), most(second[index][1])]);
  const sections = [
    section("Atmos", ["Code", "Wants"], rows("atmos")),
    section("Emission", ["Code", "Wants"], rows("emission:0")),
    section("Emission levels", ["Code", "Level 1", "Level 2"], limits),
  ];
  await expect(`# Profile rules

These are the rules of \`--profile\`. \`npm run docs\` generates this page.
${sections.join("")}`).toMatchFileSnapshot("../docs/reference/profile-rules.md");
});
