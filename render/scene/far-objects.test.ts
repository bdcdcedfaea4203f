import fc from "fast-check";
import { expect, test } from "vitest";
import { block, sound, timed } from "../../testkit/master.js";
import { oneObject, source, steadyGains } from "../../testkit/scene.js";

const warningOf = ({ findings }) => findings.find(({ code }) => code === "distance-loss");

test("it warns exactly when the audio loses more than 6 dB, and by how much", async () => {
  const settings = [{}, { method: "bs2127" }, { conversion: "to_cartesian" }, { room: { size: [6, 8, 3] } }];
  const values = fc.record({
    azimuth: fc.integer({ min: -180, max: 180 }),
    distance: fc.constantFrom(0.5, 1.99, 2, 3, 55),
    channelLock: fc.constantFrom(0, 0, 1),
  });
  await fc.assert(
    fc.asyncProperty(values, fc.constantFrom(...settings), async (place, options) => {
      const gains = await steadyGains(oneObject(source(place)), { layout: "0+5+0", ...options });
      const loss = -20 * Math.log10(Math.hypot(...gains));
      expect(warningOf(gains)?.message.match(/[\d.]+ dB/)[0]).toBe(loss > 6 ? `${loss.toFixed(1)} dB` : undefined);
    }),
    { numRuns: 40 },
  );
});

test("it names the object that loses most at any time, counts the others, and passes over what is silent", async () => {
  const receding = [1, 20].map((distance, second) => block(source({ distance }), timed(second, 1))).join("");
  const elements = [
    sound(1, block(source({ distance: 4 }))),
    sound(2, receding, { inner: '<positionOffset coordinate="distance">10</positionOffset>' }),
    sound(3, block(source({ distance: 50, gain: 0 }))),
    sound(4, block(source({ distance: 50, importance: 2 }))),
    sound(5, block(source({ distance: 50 })), { inner: "<mute>1</mute>" }),
  ];
  const gains = await steadyGains(elements.join(""), { layout: "ambix:1", importance: 5 }, [1, 1, 1, 1, 1]);
  expect(warningOf(gains)).toMatchObject({
    severity: "warning",
    element: "AO_1002",
    message: expect.stringContaining("29.5 dB"),
    remedy: expect.stringContaining("--method bs2127"),
    count: 2,
  });
});
