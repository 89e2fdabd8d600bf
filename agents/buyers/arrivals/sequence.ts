import { z } from 'zod';
import { describeArrivals } from '../../../src/protocol/descriptors.js';
import { text } from '../../../src/protocol/fields.js';
import { LIMITS } from '../../../src/support/limits.js';
import { fromNames } from './names.js';
import { sequenceFile } from './sequence-file.js';

export const sequence = describeArrivals({
  name: 'sequence',
  description: 'Types come in the order of a file, which names one on each line',
  options: { file: text, repeat: z.boolean().optional(), encoding: text.optional() },
  resolve: (options, { file }) => ({
    ...options,
    file: file(options.file, ['file'], LIMITS.sequenceBytes),
    repeat: options.repeat ?? false,
  }),
  files: ({ file }) => [file],
  create: (resolved, { types, locate }) =>
    fromNames(
      () => sequenceFile({ ...resolved, file: locate(resolved.file) }, types),
      types,
      `the sequence ${resolved.file}`,
    ),
});
