// `node run.js [PART]...` measures the release build, and prints Markdown. With no part, it runs all but `train`.
import { cpus } from "node:os";

import { startProvider } from "./support/provider.js";

const PARTS = ["peers", "costs", "trips", "alone", "passwords", "scale", "apps", "soak"];
const asked = process.argv.slice(2);
if (asked.some((part) => ![...PARTS, "train"].includes(part))) throw new Error(`the parts are ${PARTS.join(", ")} and train`);

const provider = await startProvider();
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
for (const part of asked.length ? asked : PARTS) {
  console.log(`## ${part}\n`);
  await (await import(`./parts/${part}.js`)).default(provider);
}
process.exit();
