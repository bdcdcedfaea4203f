// The limiter, normalising and targets, on rendered files.
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { worstError } from "../../testkit/dsp.js";
import { faded, meterOf, sine } from "../../testkit/loudness-signals.js";
import { admXml, codesOf } from "../../testkit/master.js";
import { peaky } from "../../testkit/peaky.js";
import {
  contents,
  dialogue,
  feed,
  masterBytes,
  RATE,
  readWave,
  sceneXml,
  scratch,
  sumOf,
} from "../../testkit/render.js";
import { renderFile } from "../node/render-file.js";

const scene = (seconds) =>
  masterBytes(
    sceneXml(seconds),
    [0, 1, 2, 3].map((seed) => peaky(seconds, RATE, seed)),
  );
/** A tone of 997 Hz in one channel reads 3 LU under its peak level. */
const tone = (lufs, seconds = 4) => faded(sine(seconds * RATE, 997 / RATE, 10 ** ((lufs + 3.01) / 20)), 80);
const pair = (first, second, marks = [dialogue(1), dialogue(0)]) =>
  masterBytes(
    admXml(contents(marks.map((mark, index) => [`Part ${index}`, mark])), feed(1, "M+030", 30), feed(2, "M-030", -30)),
    [first, second],
  );
const { path, write, empty } = scratch({
  "long.wav": scene(36),
  "short.wav": scene(3),
  "tones.wav": pair(tone(-30), tone(-20)),
});

async function render(input, options, name = "out.wav") {
  const result = await renderFile(path(input), join(empty(), name), { layout: "0+2+0", ...options });
  const audio = result.outputs.map((output) => readWave(output.path).channels());
  return { ...result, audio, ...result.outputs[0], channels: audio[0] };
}
const measured = (channels) => meterOf(channels, RATE).result();
const codes = (findings) => codesOf({ findings });
const bytesOf = ({ path }) => Buffer.from(readWave(path).data);

describe("the limiter", () => {
  it("gives the same samples for any threads, trim or destination, and holds the ceiling across segments", async () => {
    const whole = await render("long.wav", { limit: -18, threads: 1 });
    expect(measured(whole.channels).truePeak).toBeLessThanOrEqual(-18);
    expect(measured(whole.channels).truePeak).toBeGreaterThan(-18.1);
    const threaded = await render("long.wav", { limit: -18, threads: 2 });
    expect(bytesOf(threaded).equals(bytesOf(whole))).toBe(true);
    expect(threaded.limiter).toEqual(whole.limiter);
    // The second segment starts at 16.384 s.
    const part = await render("long.wav", { limit: -18, start: 16.13, end: 16.913 });
    expect(bytesOf(part).equals(bytesOf(whole).subarray(8 * 129_040, 8 * 135_304))).toBe(true);
    const stream = new PassThrough();
    const piped = buffer(stream);
    await renderFile(path("long.wav"), stream, { layout: "0+2+0", limit: -18, start: 16.13, end: 16.913 });
    stream.end();
    expect(bytesOf(part).equals(readWave(await piped).data)).toBe(true);
  });

  it("changes no bit of a mix that stays under the ceiling", async () => {
    const [plain, limited] = [
      await render("short.wav", { gainDb: -6 }),
      await render("short.wav", { gainDb: -6, limit: 0 }),
    ];
    expect(bytesOf(limited).equals(bytesOf(plain))).toBe(true);
    expect(limited.limiter).toMatchObject({ times: 0, seconds: 0, maxReductionDb: 0, maxReductionAt: null });
    expect(limited.warnings).toEqual(plain.warnings);
  });

  it("gives stems the gains of their mix, whether or not that is written", async () => {
    const options = { layout: ["0+2+0", "0+5+0"], limit: -20 };
    const mixes = await render("short.wav", options, "{layout}.wav");
    const stems = await render("short.wav", { ...options, stems: "content" }, "{layout}.{stem}.wav");
    expect(stems.outputs).toHaveLength(8);
    for (const [index, mix] of mixes.audio.entries()) {
      expect(measured(mix).truePeak).toBeLessThanOrEqual(-20);
      expect(worstError(sumOf(stems.audio.slice(4 * index, 4 * index + 4)), mix)).toBeLessThan(1e-6);
      expect(stems.outputs[4 * index + 3].limiter).toEqual(mixes.outputs[index].limiter);
    }
    expect(codes(mixes.warnings).filter((code) => code === "limiting-heavy")).toHaveLength(2);
  });

  it("holds a low ceiling in split, dithered 16-bit files", async () => {
    const { audio } = await render(
      "short.wav",
      { limit: -50, format: "s16", dither: true, split: true },
      "{channel}.wav",
    );
    expect(measured(audio.flat()).truePeak).toBeLessThanOrEqual(-50);
    expect(measured(audio.flat()).truePeak).toBeGreaterThan(-50.6);
  });

  it("warns where a trim's cut passes the ceiling, unless normalising lets it see the cut", async () => {
    write("steady.wav", pair(...[0, 1].map(() => sine(RATE, 0.01, 1, 90))));
    const trim = { limit: -6, start: 0.25, duration: 0.5 };
    expect(codes((await render("steady.wav", trim)).warnings)).toContain("ceiling-passed");
    expect(measured((await render("steady.wav", { ...trim, normalise: -8.2 })).channels).truePeak).toBeLessThanOrEqual(
      -6,
    );
  });

  it("leaves the loudness that was asked for, and counts its passes", async () => {
    const calls = [];
    const onProgress = (share, count) => calls.push({ share, ...count });
    const { channels, limiter, limitsMissed } = await render("short.wav", { normalise: -20, limit: -8, onProgress });
    expect(limiter.maxReductionDb).toBeGreaterThan(6);
    expect(Math.abs(measured(channels).integrated + 20)).toBeLessThan(0.05);
    expect(limitsMissed).toEqual([]);
    const shares = calls.map(({ share }) => share);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    const { pass } = calls.at(-1);
    expect(pass).toBeGreaterThan(3);
    expect([calls[0], calls.at(-1)]).toMatchObject([
      { pass: 1, passes: 2 },
      { share: 1, passes: pass },
    ]);
  });

  it("says so when the loudness is out of reach, and drives no harder than helps", async () => {
    const { limitsMissed, limiter } = await render("tones.wav", { normalise: -5, limit: -12 });
    expect(codes(limitsMissed)).toEqual(["loudness-unreached"]);
    expect(limiter.maxReductionDb).toBeLessThan(10);
  });
});

describe("a target", () => {
  const verdicts = ({ target }) => Object.fromEntries(target.clauses.map(({ clause, verdict }) => [clause, verdict]));

  it("judges each clause, and flags replace single figures", async () => {
    // −30 and −20 LUFS together are −19.6.
    const failed = await render("tones.wav", { target: "ebu-r128-s1" });
    expect(verdicts(failed)).toEqual({ integrated: "fail", maxShortTerm: "pass", truePeak: "pass" });
    expect(failed.limitsMissed).toMatchObject([{ code: "target-missed", element: failed.path }]);
    expect(failed.limitsMissed[0].message).toMatch(/-19\.6 LUFS.*-23\.2 to -22\.8/);
    const own = await render("tones.wav", { target: "ebu-r128-s1", tolerance: 4, maxShortTerm: -20, maxTruePeak: -18 });
    expect(verdicts(own)).toEqual({ integrated: "pass", maxShortTerm: "fail", truePeak: "fail" });
    expect([failed.target.modified, own.target.modified]).toEqual([false, true]);
  });

  it.each([
    ["ebu-r128", -23, -1],
    ["atsc-a85", -24, -2],
    ["arib-tr-b32", -24, -1],
    ["op-59", -24, -2],
  ])("%s is met by conforming", async (name, lufs, ceiling) => {
    const { channels, target, limiter, limitsMissed } = await render("short.wav", { target: name, conform: true });
    expect(measured(channels).integrated).toBeCloseTo(lufs, 1);
    expect([target.verdict, limiter.ceiling, limitsMissed]).toEqual(["pass", ceiling, []]);
  });

  it("that is an upper limit turns a loud mix down, and leaves a quiet one", async () => {
    write("loud.wav", pair(tone(-12), tone(-12)));
    const options = { target: "atmos-music", conform: true };
    const [loud, quiet] = [await render("loud.wav", options), await render("tones.wav", options)];
    expect(measured(loud.channels).integrated).toBeCloseTo(-18.05, 1);
    expect([quiet.gainDb, quiet.target.verdict, loud.target.verdict]).toEqual([0, "pass", "pass"]);
  });

  it("that measures dialogue gives an estimate and no verdict, and conforms the dialogue", async () => {
    const options = { target: "atsc-a85", form: "long" };
    const judged = await render("tones.wav", options);
    expect(verdicts(judged)).toEqual({ integrated: "none", dialogue: "none", truePeak: "pass" });
    expect(judged.target.clauses[1]).toMatchObject({
      measured: expect.closeTo(-30, 1),
      note: expect.stringContaining("estimate"),
    });
    expect([judged.target.verdict, judged.limitsMissed, judged.outputs.length]).toEqual(["none", [], 1]);
    const conformed = await render("tones.wav", { ...options, conform: true });
    expect(measured([conformed.channels[0]]).integrated).toBeCloseTo(-24, 1);
    write("unmarked.wav", pair(tone(-30), tone(-20), ["", ""]));
    const unmarked = await render("unmarked.wav", { ...options, conform: true });
    expect(unmarked.target.clauses.slice(0, 2)).toMatchObject([
      { measured: expect.closeTo(-24, 1) },
      { measured: null },
    ]);
  });

  it("judges the mix of stems, which is not written", async () => {
    const { outputs, limitsMissed } = await render("tones.wav", { target: "ebu-r128", stems: "content" }, "{stem}.wav");
    expect(outputs.map(({ target }) => target.clauses[0].measured.toFixed(1))).toEqual(["-19.6", "-19.6"]);
    expect(limitsMissed).toMatchObject([{ element: "0+2+0" }]);
  });

  it.each([{ conform: true }, { tolerance: 1 }, { target: "ebu-r128", conform: true, gainDb: 3 }])(
    "refuses %j",
    (options) => expect(render("tones.wav", options)).rejects.toMatchObject({ code: "option-invalid" }),
  );
});
