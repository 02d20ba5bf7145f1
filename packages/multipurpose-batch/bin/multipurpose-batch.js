#!/usr/bin/env node
import { runDomain } from "@discreta/command";
import { domain } from "../dist/index.js";

await runDomain(domain);
