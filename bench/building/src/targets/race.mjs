// node race.mjs OURS PEER FILE...: for each file and module, prints the matches, their bytes and the best seconds.
import { readFileSync } from "node:fs";

const [ROUNDS, SAMPLE_MS] = [11, 3];
const [ours, peer, ...files] = process.argv.slice(2);
const modules = [ours, peer].map((file) => new WebAssembly.Instance(new WebAssembly.Module(readFileSync(file))).exports);

files.forEach((file, index) => {
    const text = readFileSync(file);
    const entries = modules.map((module) => {
        const start = module.room(text.length);
        new Uint8Array(module.memory.buffer, start, text.length).set(text);
        const job = module.prepare(index, start, text.length);
        return { module, job, answer: `${module.count(job)} ${module.bytes(job)}`, best: Infinity };
    });
    for (let round = 0; round < ROUNDS; round++) {
        for (const entry of round % 2 ? [...entries].reverse() : entries) {
            const start = performance.now();
            let repeats = 0;
            for (; performance.now() - start < SAMPLE_MS; repeats++) entry.module.count(entry.job);
            entry.best = Math.min(entry.best, (performance.now() - start) / repeats / 1e3);
        }
    }
    entries.forEach(({ answer, best }) => console.log(answer, best));
});
