import { test } from 'vitest';
import { managers } from '../managers.js';
import { expectErrorToMendIt, newProject, runIn } from '../support.js';

for (const [name, { install, node, env }] of Object.entries(managers)) {
  const project = newProject();
  test(`with ${name} and no binary, the command in the error builds one`, () => {
    runIn(project, install, env);
    expectErrorToMendIt(project, node, env);
  });
}
