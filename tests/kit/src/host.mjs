// Runs a test program that was built for wasm32-unknown-unknown: node host.mjs MODULE [ARGUMENT]... [INPUT]
import { readFileSync } from "node:fs";

const printed = [];
const bytes = (start, length) => new Uint8Array(instance.exports.memory.buffer, start, length);
const host = {
    read(to, room) {
        const input = readFileSync(process.argv.at(-1));
        bytes(to, room).set(input.subarray(0, room));
        return input.length;
    },
    write: (from, length) => printed.push(Buffer.from(bytes(from, length))),
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
try {
    // Such a program has no other way to show that it did anything.
    process.exitCode = instance.exports.main(0, 0) || (printed.length > 0 ? 0 : 1);
    process.stdout.write(Buffer.concat(printed));
} catch (trap) {
    console.error(Buffer.concat(printed).toString(), trap);
    process.exitCode = 1;
}
