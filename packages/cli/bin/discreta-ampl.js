#!/usr/bin/env node
import { main } from "../dist/index.js";

// AMPL always adds -AMPL; a person at a terminal need not.
await main([...process.argv.slice(2), "-AMPL"]);
