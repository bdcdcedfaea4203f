import fc from "fast-check";

// A fixed seed makes every run try the same cases; set PROPERTY_SEED to try others.
fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 2127) });
