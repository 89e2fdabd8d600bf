import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folder, market } from '../../support/index.js';

test('TypeScript still loads once the folder in which the first module was read is gone', () => {
  const scenario = `export default { market: ${JSON.stringify(market)}, rounds: 3 as number };`;
  const first = folder({ 's.ts': scenario });
  const second = folder({ 's.ts': scenario });
  const program = `import { rmSync } from 'node:fs';
    import { check } from '${pathToFileURL(resolve('dist/src/index.js'))}';
    await check('s.ts');
    process.chdir(${JSON.stringify(second)});
    rmSync(${JSON.stringify(first)}, { recursive: true });
    console.log((await check(${JSON.stringify(join(second, 's.ts'))})).rounds);`;
  const options = { cwd: first, encoding: 'utf8' };
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', program], options)).toBe('3\n');
});
