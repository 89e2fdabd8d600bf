#!/usr/bin/env node
import { joinSupervisor, needsSupervisor, supervise } from './supervisor.js';

const isSupervised = joinSupervisor();
if (!isSupervised && needsSupervisor(process.argv.slice(2))) supervise();
else await (await import('./own-process.js')).runAsOwnProcess(isSupervised);
