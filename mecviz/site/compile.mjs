// Runs rehearsal.py on Pyodide under Node.js, in a folder that bytecode.py has filled.
import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";

// The seed fixes the order of sets among the constants, so that the same sources give the same bytes.
const pyodide = await loadPyodide({ indexURL: process.cwd(), env: { PYTHONHASHSEED: "0" } });
pyodide.unpackArchive(new Uint8Array(readFileSync("sources.zip")), "zip", { extractDir: "/sources" });
pyodide.runPython(pyodide.FS.readFile("/sources/mecviz/site/rehearsal.py", { encoding: "utf8" }));
writeFileSync("bytecode.zip", pyodide.FS.readFile("/bytecode.zip"));
